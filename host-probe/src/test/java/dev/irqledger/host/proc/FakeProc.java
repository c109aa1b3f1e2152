package dev.irqledger.host.proc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A folder laid out as {@code /proc} is, with a sysfs inside. A file that is written again stays the same file. */
public final class FakeProc implements AutoCloseable {
    private final Path root;

    public FakeProc() {
        try {
            root = Files.createTempDirectory("proc");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Path root() {
        return root;
    }

    public Path sys() {
        return root.resolve("sysfs");
    }

    public FakeProc write(String file, String... lines) {
        return write(file, (String.join("\n", lines) + "\n").getBytes(UTF_8));
    }

    public FakeProc write(String file, byte[] content) {
        try {
            Files.createDirectories(root.resolve(file).getParent());
            // Emptying the file first would have ext4 flush it to disk.
            try (RandomAccessFile out = new RandomAccessFile(root.resolve(file).toFile(), "rw")) {
                out.write(content);
                out.setLength(content.length);
            }
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A task's {@code stat}: real-time at priority 50, nice -5, last on CPU 3, one of 21 threads. */
    static String taskStat(String name, char state, long userTicks, long systemTicks) {
        return "7 (" + name + ") " + state + " 1 7 7 0 -1 4194368 90 0 0 0 " + userTicks + " " + systemTicks
                + " 0 0 -51 -5 21 0 8812 5058560 240 18446744073709551615 1 1 0 0 0 0 4 0 16800975 0 0 0 -1 3 50 1 0 0 0";
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
