package dev.irqledger.trace;

/**
 * When a recording moves to a new file, and how much of it is kept. Sizes are on disk; 0 means no limit.
 *
 * @param partBytes a file that reaches this size is closed after the current sample
 * @param totalBytes the oldest files are deleted to keep all of them within this size
 */
public record Rotation(long partBytes, long totalBytes) {
    public static final Rotation NONE = new Rotation(0, 0);
}
