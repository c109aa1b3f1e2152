package dev.irqledger.trace;

/** What a trace may hold. Each limit is far above real use, and low enough to refuse a file in a 128 MB heap. */
public final class TraceLimits {
    public static final int LINE_BYTES = 8 << 20;
    public static final int NESTING = 32;
    public static final int TEXT_CHARS = 4096;
    public static final int CPUS = 8192;

    /** Entries in one list of one sample. */
    public static final int ROWS = 100_000;

    /** A text that is kept for each thread or socket. The agent records 240 bytes of a name. */
    public static final int NAME_CHARS = 256;

    /** Thirteen days in nanoseconds: far above any one interval, and low enough for sums to stay exact. */
    public static final long COUNT = 1L << 50;

    private TraceLimits() {}

    static void checkName(String field, String value) {
        if (value.length() > NAME_CHARS) {
            throw new IllegalArgumentException("\"" + field + "\" is over the limit of " + NAME_CHARS + " characters");
        }
    }
}
