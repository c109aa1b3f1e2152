package dev.irqledger.trace;

import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * When a recording moves to a new file, and how much of it is kept. Sizes are on disk; 0 means no limit.
 *
 * @param partBytes a file that reaches this size is closed after the current sample
 * @param totalBytes the oldest files are deleted to keep all of them within this size
 */
public record Rotation(long partBytes, long totalBytes) {
    public static final Rotation NONE = new Rotation(0, 0);

    private static final Pattern EXTENSION = Pattern.compile("(\\.[^.]*)??(\\.gz)?$");

    /** {@code run.jsonl.gz} is followed by {@code run.part2.jsonl.gz}. */
    static Path fileOf(Path first, int part) {
        String name = first.getFileName().toString();
        Matcher extension = EXTENSION.matcher(name);
        int at = extension.find() ? extension.start() : name.length();
        return first.resolveSibling(name.substring(0, at) + ".part" + part + name.substring(at));
    }
}
