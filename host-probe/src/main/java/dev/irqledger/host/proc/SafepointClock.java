package dev.irqledger.host.proc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The time that a HotSpot JVM has spent in safepoints, garbage collection included. It comes from the counters file
 * that {@code jstat} reads, which costs the JVM nothing. The JVM adds a pause when the pause ends.
 */
public final class SafepointClock implements AutoCloseable {
    private static final Pattern MAPPING =
            Pattern.compile("0*(\\p{XDigit}+)-0*(\\p{XDigit}+) [^/]*(/.*/hsperfdata_[^/]+/\\d+)");
    private static final String COUNTER = "sun.rt.safepointTime\0";
    private static final int MAX_BYTES = 1 << 18;

    // The prologue's and an entry's fields, from HotSpot's perfMemory.hpp.
    private static final int FIRST_ENTRY = 24;
    private static final int ENTRY_NAME = 4;
    private static final int ENTRY_DATA = 16;

    private final FileChannel file;
    private final int position;
    private final ByteBuffer value = ByteBuffer.allocateDirect(Long.BYTES).order(ByteOrder.nativeOrder());
    private long totalNs;

    private SafepointClock(FileChannel file, int position) {
        this.file = file;
        this.position = position;
    }

    /** Empty for another kind of process, and with {@code -XX:-UsePerfData} or {@code -XX:+PerfDisableSharedMem}. */
    public static Optional<SafepointClock> find(Path process) {
        try (Stream<String> maps = Files.lines(process.resolve("maps"), ISO_8859_1)) {
            Optional<Matcher> mapping = maps.filter(line -> line.contains("/hsperfdata_"))
                    .map(MAPPING::matcher)
                    .filter(Matcher::matches)
                    .findFirst();
            return mapping.isEmpty() ? Optional.empty() : open(process, mapping.get());
        } catch (IOException | UncheckedIOException unreadable) {
            return Optional.empty();
        }
    }

    /**
     * The target chooses the path and all that lies along it, so a recorder of another user opens only the mapping
     * itself, which is a file that the target can read anyway. That takes privilege, which the same user lacks.
     */
    private static Optional<SafepointClock> open(Path process, Matcher mapping) throws IOException {
        Path path = process.resolve("map_files/" + mapping.group(1) + "-" + mapping.group(2));
        if (!Files.isReadable(path) && userIds(process).equals(userIds(Path.of("/proc/self")))) {
            path = process.resolve("root" + mapping.group(3));
        }
        if (!Files.isRegularFile(path)) {
            return Optional.empty();
        }
        FileChannel file = FileChannel.open(path);
        ByteBuffer content = ByteBuffer.allocate(MAX_BYTES).order(ByteOrder.nativeOrder());
        int position = -1;
        try {
            file.read(content, 0);
            position = locate(content.flip());
        } finally {
            if (position < 0) {
                file.close();
            }
        }
        return position < 0 ? Optional.empty() : Optional.of(new SafepointClock(file, position));
    }

    /** Not the owner of its folder: a process can make that root by becoming undumpable. */
    private static String userIds(Path process) {
        return SmallFiles.field(SmallFiles.read(process.resolve("status")), "Uid");
    }

    /** Where the counter's value lies, or -1. Entries are chained by their lengths. */
    static int locate(ByteBuffer content) {
        String text = ISO_8859_1.decode(content.duplicate()).toString();
        if (!text.startsWith("\u00ca\u00fe\u00c0\u00c0") || content.limit() < FIRST_ENTRY + Integer.BYTES) {
            return -1;
        }
        int entry = content.getInt(FIRST_ENTRY);
        while (entry > 0 && entry <= content.limit() - ENTRY_DATA - Integer.BYTES && content.getInt(entry) > 0) {
            if (text.startsWith(COUNTER, entry + content.getInt(entry + ENTRY_NAME))) {
                int data = entry + content.getInt(entry + ENTRY_DATA);
                return data > 0 && data <= content.limit() - Long.BYTES ? data : -1;
            }
            entry += content.getInt(entry);
        }
        return -1;
    }

    /** Since the JVM began; it never goes back. On Linux, HotSpot's ticks are nanoseconds. */
    public long totalNs() {
        try {
            if (file.read(value.clear(), position) == Long.BYTES) {
                totalNs = Math.max(totalNs, value.getLong(0));
            }
            return totalNs;
        } catch (IOException unreadable) {
            return totalNs;
        }
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
