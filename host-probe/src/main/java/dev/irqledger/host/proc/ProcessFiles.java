package dev.irqledger.host.proc;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** A process's threads and sockets. The listings allocate, so take them when something has changed. */
public final class ProcessFiles {
    private static final String SOCKET_LINK = "socket:[";

    /** A copy of a process's folder may hold other files too. */
    private static final Pattern TID = Pattern.compile("\\d{1,9}");

    private final Path process;
    private final ProcText text = new ProcText();

    /** @param process a folder such as {@code /proc/1234} */
    public ProcessFiles(Path process) {
        this.process = process;
    }

    /** The ids of its threads in ascending order; none once it has ended. */
    public int[] tids() {
        return Arrays.stream(SmallFiles.list(process.resolve("task")))
                .filter(TID.asMatchPredicate())
                .mapToInt(Integer::parseInt)
                .sorted()
                .toArray();
    }

    /** The files of one of its threads. They share this object's buffer, and the caller closes them. */
    public ThreadFiles thread(int tid) {
        return new ThreadFiles(process.resolve("task/" + tid), tid, text);
    }

    /**
     * The inodes of the sockets among its descriptors, of every protocol.
     *
     * @throws IOException if the process has ended, or is another user's
     */
    public Set<Long> socketInodes() throws IOException {
        Set<Long> inodes = new HashSet<>();
        try (DirectoryStream<Path> descriptors = Files.newDirectoryStream(process.resolve("fd"))) {
            for (Path descriptor : descriptors) {
                String target = linkTarget(descriptor);
                if (target.startsWith(SOCKET_LINK)) {
                    inodes.add(Long.parseLong(target, SOCKET_LINK.length(), target.length() - 1, 10));
                }
            }
        } catch (DirectoryIteratorException e) {
            throw new IOException(process + " ended while its descriptors were being listed", e);
        }
        return inodes;
    }

    private static String linkTarget(Path descriptor) {
        try {
            return Files.readSymbolicLink(descriptor).toString();
        } catch (IOException closedMeanwhile) {
            return "";
        }
    }
}
