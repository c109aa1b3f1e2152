package dev.irqledger.host.control;

import dev.irqledger.host.proc.SmallFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Finds the host's network namespaces: those that a thread lives in, and those that {@code ip netns} has named. */
public final class NamespaceFiles {
    private NamespaceFiles() {}

    /** A file that leads to each namespace, by the namespace's inode. */
    public static Map<Long, Path> all() {
        Stream<Path> ofThreads = entries(Path.of("/proc"))
                .filter(entry -> entry.getFileName().toString().matches("\\d+"))
                .flatMap(process -> entries(process.resolve("task")))
                .map(task -> task.resolve("ns/net"));
        Map<Long, Path> found = new HashMap<>();
        Stream.concat(entries(Path.of("/run/netns")), ofThreads).forEach(file -> add(file, found));
        return found;
    }

    static long inode(Path file) throws IOException {
        return (Long) Files.getAttribute(file, "unix:ino");
    }

    private static void add(Path file, Map<Long, Path> found) {
        try {
            found.putIfAbsent(inode(file), file);
        } catch (IOException ignored) {
            // The thread has ended meanwhile, or is another user's.
        }
    }

    private static Stream<Path> entries(Path folder) {
        return Arrays.stream(SmallFiles.list(folder)).map(folder::resolve);
    }
}
