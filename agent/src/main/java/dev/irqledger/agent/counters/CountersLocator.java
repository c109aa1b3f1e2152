package dev.irqledger.agent.counters;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;

/**
 * Finds the counters among another process's descriptors. That process chooses what its descriptors point at, so only
 * a regular, unlinked tmpfs file of its own user is opened, and what was opened is checked again afterwards.
 */
final class CountersLocator {
    private static final Path OWN_PROC = Path.of("/proc/self");
    private static final long TIMEOUT_SECONDS = 10;

    private CountersLocator() {}

    static Optional<RandomAccessFile> open(Path procPid) throws CountersException {
        // A descriptor swapped for a FIFO, or one on a stalled mount, would block for ever.
        FutureTask<Optional<RandomAccessFile>> search = new FutureTask<>(() -> search(procPid));
        Thread thread = new Thread(search, "counters-locator");
        thread.setDaemon(true);
        thread.start();
        try {
            return search.get(TIMEOUT_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof NoSuchFileException) {
                return Optional.empty();
            }
            throw explain(procPid, Objects.requireNonNull(e.getCause()));
        } catch (TimeoutException e) {
            throw new CountersException("the descriptors in " + procPid + " do not answer", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CountersException("interrupted while looking for the agent's counters", e);
        }
    }

    static void closeQuietly(RandomAccessFile file) {
        try {
            file.close();
        } catch (IOException ignored) {
            // It was only read, so nothing is lost.
        }
    }

    private static CountersException explain(Path procPid, Throwable cause) {
        if (cause instanceof CountersException explained) {
            return explained;
        }
        String detail = cause instanceof AccessDeniedException
                ? "permission denied; run as the process's user or as root"
                : cause.getMessage();
        return new CountersException("cannot look for the agent's counters in " + procPid + ": " + detail, cause);
    }

    private static Optional<RandomAccessFile> search(Path procPid) throws IOException {
        List<Path> candidates = candidates(procPid);
        if (candidates.isEmpty()) {
            return Optional.empty();
        }
        Path descriptor = candidates.get(0);
        Map<String, Object> facts = Files.readAttributes(descriptor, "unix:isRegularFile,uid,dev,fileKey");
        if (!Boolean.TRUE.equals(facts.get("isRegularFile"))
                || !runsAs(procPid, (Integer) Objects.requireNonNull(facts.get("uid")))
                || !isTmpfs(procPid, (Long) Objects.requireNonNull(facts.get("dev")))) {
            throw new CountersException(
                    "refusing " + descriptor + " as counters: it is not a tmpfs file of the process's own user");
        }
        return Optional.of(openChecked(descriptor, Objects.requireNonNull(facts.get("fileKey"))));
    }

    /** Java has no fstat, so the file that was really opened is identified through this process's own descriptors. */
    private static synchronized RandomAccessFile openChecked(Path descriptor, Object fileKey) throws IOException {
        List<Path> before = candidates(OWN_PROC);
        RandomAccessFile file = new RandomAccessFile(descriptor.toFile(), "r");
        for (Path own : candidates(OWN_PROC)) {
            if (!before.contains(own) && fileKey.equals(Files.getAttribute(own, "fileKey"))) {
                return file;
            }
        }
        closeQuietly(file);
        throw new CountersException("refusing " + descriptor + " as counters: it changed while it was being opened");
    }

    private static List<Path> candidates(Path procPid) throws IOException {
        List<Path> found = new ArrayList<>();
        try (DirectoryStream<Path> descriptors = Files.newDirectoryStream(procPid.resolve("fd"))) {
            for (Path descriptor : descriptors) {
                if (isNamedAsCounters(descriptor)) {
                    found.add(descriptor);
                }
            }
        } catch (DirectoryIteratorException e) {
            throw e.getCause();
        }
        return found;
    }

    private static boolean isNamedAsCounters(Path descriptor) throws IOException {
        try {
            String target = Files.readSymbolicLink(descriptor).toString();
            return target.startsWith(Layout.FILE_PREFIX, target.lastIndexOf('/') + 1) && target.endsWith(" (deleted)");
        } catch (NoSuchFileException closedMeanwhile) {
            return false;
        }
    }

    private static boolean runsAs(Path procPid, int uid) throws IOException {
        // The fourth id is the one that owns the files a process creates.
        String suffix = "\t" + Integer.toUnsignedString(uid);
        return anyLine(procPid.resolve("status"), line -> line.startsWith("Uid:") && line.endsWith(suffix));
    }

    private static boolean isTmpfs(Path procPid, long device) throws IOException {
        long major = (device >>> 8) & 0xfff;
        long minor = (device & 0xff) | ((device >>> 12) & 0xfff00);
        String numbers = major + ":" + minor;
        return anyLine(
                procPid.resolve("mountinfo"),
                line -> line.contains(" - tmpfs ") && line.split(" ", 4)[2].equals(numbers));
    }

    /** Lines end at a line feed only: the kernel escapes that in names, but not a carriage return. */
    private static boolean anyLine(Path file, Predicate<String> wanted) throws IOException {
        try (BufferedReader reader = Files.newBufferedReader(file, StandardCharsets.ISO_8859_1)) {
            StringBuilder line = new StringBuilder();
            for (int c = reader.read(); c >= 0; c = reader.read()) {
                if (c != '\n') {
                    line.append((char) c);
                } else if (wanted.test(line.toString())) {
                    return true;
                } else {
                    line.setLength(0);
                }
            }
            return false;
        }
    }
}
