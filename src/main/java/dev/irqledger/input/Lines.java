package dev.irqledger.input;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Steps through the non-blank lines of an input as UTF-8 bytes, in bounded memory. LF, CRLF and CR all end a line. */
public final class Lines {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

    private final Input input;
    private final InputStream stream;
    private final int maxLineBytes;
    private byte[] buffer = new byte[1 << 16];
    private int start;
    private int end;
    private int filled;
    private long number = 1;
    private boolean afterCr;

    public Lines(Input input, int maxLineBytes) {
        this.input = input;
        this.stream = input.utf8();
        this.maxLineBytes = maxLineBytes;
    }

    /** Moves to the next line; false at the end of the input. */
    public boolean next() {
        start = end;
        if (!skipBlanks()) {
            return false;
        }
        do {
            skipPlainWords();
            while (end < filled && buffer[end] != '\n' && buffer[end] != '\r') {
                end++;
            }
            if (end - start > maxLineBytes) {
                throw new BadInputException(place() + ": the line is over the limit of " + maxLineBytes + " bytes");
            }
        } while (end == filled && refill());
        return true;
    }

    /** Steps eight bytes at a time while none is below 14, as both line ends are. Only such a byte borrows. */
    private void skipPlainWords() {
        int at = end;
        for (; at <= filled - Long.BYTES; at += Long.BYTES) {
            long word = (long) WORDS.get(buffer, at);
            if (((word - 0x0e0e0e0e0e0e0e0eL) & ~word & 0x8080808080808080L) != 0) {
                break;
            }
        }
        end = at;
    }

    private boolean skipBlanks() {
        for (; end < filled || refill(); start = ++end) {
            byte b = buffer[end];
            if (b == '\r' || (b == '\n' && !afterCr)) {
                number++;
            }
            afterCr = b == '\r';
            if (b != '\r' && b != '\n' && b != ' ' && b != '\t') {
                return true;
            }
        }
        return false;
    }

    private boolean refill() {
        if (start > 0) {
            System.arraycopy(buffer, start, buffer, 0, filled - start);
            filled -= start;
            end -= start;
            start = 0;
        } else if (filled == buffer.length) {
            buffer = Arrays.copyOf(buffer, Math.min(2 * buffer.length, maxLineBytes + 1));
        }
        try {
            int count = stream.read(buffer, filled, buffer.length - filled);
            filled += Math.max(count, 0);
            return count > 0;
        } catch (IOException e) {
            throw input.unreadable(e);
        }
    }

    /** Holds the line from {@link #offset()} for {@link #length()} bytes, until the next call of {@link #next()}. */
    public byte[] buffer() {
        return buffer;
    }

    public int offset() {
        return start;
    }

    public int length() {
        return end - start;
    }

    /** {@code file:line}, for messages. */
    public String place() {
        return input.name() + ":" + number;
    }
}
