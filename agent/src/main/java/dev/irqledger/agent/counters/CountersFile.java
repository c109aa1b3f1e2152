package dev.irqledger.agent.counters;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Creates the counters file on a tmpfs, where no write-back can stall a writer, and unlinks it at once. */
final class CountersFile {
    private static final String USUAL_FOLDER = "/dev/shm";
    private static final int CHUNK_BYTES = 64 * 1024;

    private CountersFile() {}

    static FileChannel create() throws CountersException {
        CountersException failure = new CountersException(
                "no tmpfs has room for the counters and lets this user write; mount one of 8 MB at " + USUAL_FOLDER);
        for (String folder : tmpfsFolders()) {
            try {
                return create(Path.of(folder));
            } catch (IOException | InvalidPathException e) {
                failure.addSuppressed(e);
            }
        }
        throw failure;
    }

    private static List<String> tmpfsFolders() throws CountersException {
        List<String> folders = new ArrayList<>();
        try {
            for (String line : Files.readAllLines(Path.of("/proc/self/mounts"), StandardCharsets.ISO_8859_1)) {
                String[] fields = line.split(" ", 4);
                if (fields.length == 4) {
                    // A later mount on the same folder hides the earlier one.
                    folders.remove(fields[1]);
                    if (fields[2].equals("tmpfs")) {
                        folders.add(fields[1].equals(USUAL_FOLDER) ? 0 : folders.size(), fields[1]);
                    }
                }
            }
        } catch (IOException e) {
            throw new CountersException("cannot read /proc/self/mounts; the agent needs /proc", e);
        }
        return folders;
    }

    private static FileChannel create(Path folder) throws IOException {
        // On Linux DELETE_ON_CLOSE unlinks right after opening. Without write permission, the application's user
        // cannot truncate the file through /proc by mistake.
        FileChannel file = FileChannel.open(
                folder.resolve(Layout.FILE_PREFIX + Long.toHexString(System.nanoTime())),
                Set.of(
                        StandardOpenOption.CREATE_NEW,
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE),
                PosixFilePermissions.asFileAttribute(Set.of(PosixFilePermission.OWNER_READ)));
        try {
            // Taking every page now turns a full tmpfs into an error here, instead of a fault in a reader thread.
            ByteBuffer zeros = ByteBuffer.allocate(CHUNK_BYTES);
            for (long size = 0; size < Table.FILE_BYTES; ) {
                size += file.write(zeros.clear().limit((int) Math.min(CHUNK_BYTES, Table.FILE_BYTES - size)));
            }
            return file;
        } catch (IOException e) {
            file.close();
            throw e;
        }
    }
}
