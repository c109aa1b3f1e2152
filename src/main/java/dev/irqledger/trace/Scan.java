package dev.irqledger.trace;

/**
 * A cursor over one line, for text exactly as {@link TraceWriter} lays it out. It never explains a surprise: it stops
 * matching, and the line is left to the JSON parser.
 */
final class Scan {
    /** More could overflow a long. */
    private static final int MOST_DIGITS = 18;

    private final byte[] bytes;
    private final int end;
    private int at;

    Scan(byte[] bytes, int offset, int length) {
        this.bytes = bytes;
        this.at = offset;
        this.end = offset + length;
    }

    /** Steps over the text if it comes next. */
    boolean take(byte[] text) {
        if (end - at < text.length) {
            return false;
        }
        for (int i = 0; i < text.length; i++) {
            if (bytes[at + i] != text[i]) {
                return false;
            }
        }
        at += text.length;
        return true;
    }

    boolean take(char mark) {
        boolean found = at < end && bytes[at] == mark;
        at += found ? 1 : 0;
        return found;
    }

    void expect(char mark) {
        if (!take(mark)) {
            giveUp();
        }
    }

    long number(long min, long max) {
        boolean negative = take('-');
        int first = at;
        int next = first;
        long value = 0;
        for (; next < end && bytes[next] >= '0' && bytes[next] <= '9'; next++) {
            value = 10 * value + bytes[next] - '0';
        }
        at = next;
        value = negative ? -value : value;
        int digits = next - first;
        if (digits == 0 || digits > MOST_DIGITS || (digits > 1 && bytes[first] == '0') || value < min || value > max) {
            giveUp();
        }
        return value;
    }

    /** From here on, nothing matches. */
    void giveUp() {
        at = end + 1;
    }

    /** Whether the whole line was as expected. */
    boolean matched() {
        return at == end;
    }
}
