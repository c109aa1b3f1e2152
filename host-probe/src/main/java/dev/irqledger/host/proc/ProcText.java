package dev.irqledger.host.proc;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** A reusable buffer holding one proc file, and a cursor that reads it a line and a word at a time. */
final class ProcText {
    /** The interrupts of 1,024 CPUs by 2,000 rows take a third of this. What lies beyond is not read. */
    static final int MAX_BYTES = 64 << 20;

    /** Returned in place of a number that is missing, malformed or beyond a long. */
    static final long NONE = -1;

    private byte[] bytes = new byte[4096];
    private ByteBuffer window = ByteBuffer.wrap(bytes);
    private int length;
    private int position;
    private int lineEnd;

    /**
     * @param oneRecord whether the kernel hands the whole file to one read, which saves the read that finds the end
     */
    void load(FileChannel channel, boolean oneRecord) throws IOException {
        clear();
        window.clear();
        while (channel.read(window, window.position()) > 0) {
            if (window.hasRemaining() ? oneRecord : !grow()) {
                break;
            }
        }
        length = window.position();
    }

    void clear() {
        length = 0;
        position = 0;
        lineEnd = -1;
    }

    private boolean grow() {
        if (bytes.length >= MAX_BYTES) {
            return false;
        }
        int filled = bytes.length;
        bytes = Arrays.copyOf(bytes, filled * 2);
        window = ByteBuffer.wrap(bytes).position(filled);
        return true;
    }

    boolean nextLine() {
        if (lineEnd + 1 >= length) {
            position = lineEnd = length;
            return false;
        }
        position = lineEnd + 1;
        int end = position;
        byte[] text = bytes;
        for (int limit = length; end < limit && text[end] != '\n'; ) {
            end++;
        }
        lineEnd = end;
        return true;
    }

    /** Takes the file as one line, for those in which a name may hold a newline. */
    void asOneLine() {
        position = 0;
        lineEnd = length;
    }

    int position() {
        return position;
    }

    /** Moves within the current line, or back into an earlier one to read its words again. */
    void seek(int to) {
        position = to;
    }

    int lineEnd() {
        return lineEnd;
    }

    /** Skips blanks, and tells whether a word follows on this line. */
    boolean hasWord() {
        int at = position;
        while (at < lineEnd && isBlank(bytes[at])) {
            at++;
        }
        position = at;
        return at < lineEnd;
    }

    void skipWords(int count) {
        for (int i = 0; i < count && hasWord(); i++) {
            while (!atWordEnd()) {
                position++;
            }
        }
    }

    /** Consumes the ASCII {@code prefix} if the next word starts with it. */
    boolean take(String prefix) {
        if (!hasWord() || lineEnd - position < prefix.length()) {
            return false;
        }
        for (int i = 0; i < prefix.length(); i++) {
            if (bytes[position + i] != prefix.charAt(i)) {
                return false;
            }
        }
        position += prefix.length();
        return true;
    }

    /** Consumes the next word if it is exactly {@code word}. */
    boolean takeWord(String word) {
        int start = position;
        if (take(word) && atWordEnd()) {
            return true;
        }
        position = start;
        return false;
    }

    boolean atWordEnd() {
        return position >= lineEnd || isBlank(bytes[position]);
    }

    /** Consumes the next word if it is all digits. Otherwise stays and returns {@link #NONE}. */
    long decimal() {
        hasWord();
        int start = position;
        long value = digits(10, Integer.MAX_VALUE);
        if (!atWordEnd()) {
            position = start;
            return NONE;
        }
        return value;
    }

    /** Consumes the hexadecimal digits that follow any blanks. */
    long hex() {
        hasWord();
        return digits(16, Integer.MAX_VALUE);
    }

    /** Consumes up to {@code most} digits at the cursor. */
    long digits(int radix, int most) {
        int start = position;
        long value = 0;
        boolean overflow = false;
        while (position < lineEnd && position - start < most) {
            int digit = digit(bytes[position]);
            if (digit >= radix) {
                break;
            }
            overflow |= value >= Long.MAX_VALUE / 16;
            value = value * radix + digit;
            position++;
        }
        return position == start || overflow ? NONE : value;
    }

    /** The first place of {@code c} between the cursor and the end of the line, or -1. */
    int indexOf(char c) {
        for (int i = position; i < lineEnd; i++) {
            if (bytes[i] == c) {
                return i;
            }
        }
        return -1;
    }

    /** The last place of {@code c} between the cursor and the end of the line, or -1. */
    int lastIndexOf(char c) {
        for (int i = lineEnd - 1; i >= position; i--) {
            if (bytes[i] == c) {
                return i;
            }
        }
        return -1;
    }

    /** FNV-1a, which lets a row be recognised by its name without making a string. */
    long hash(int from, int to) {
        long hash = 0xcbf29ce484222325L;
        for (int i = from; i < to; i++) {
            hash = (hash ^ (bytes[i] & 0xff)) * 0x100000001b3L;
        }
        return hash;
    }

    String string(int from, int to) {
        return new String(bytes, from, to - from, StandardCharsets.UTF_8);
    }

    /** What is left of the line, without the blanks around it. */
    String rest() {
        return string(position, lineEnd).strip();
    }

    private static boolean isBlank(byte b) {
        return b == ' ' || b == '\t' || b == '\r' || b == '\n';
    }

    private static int digit(byte b) {
        if (b >= '0' && b <= '9') {
            return b - '0';
        }
        int lower = b | 0x20;
        return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : Integer.MAX_VALUE;
    }
}
