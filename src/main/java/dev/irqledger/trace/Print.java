package dev.irqledger.trace;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/**
 * One line of marks and whole numbers, in a buffer that is used again. The recorder wakes with cold caches, where a
 * JSON generator's code alone took a seventh of its time.
 */
final class Print {
    private byte[] bytes = new byte[4096];
    private int length;

    Print put(byte[] text) {
        makeRoom(text.length);
        System.arraycopy(text, 0, bytes, length, text.length);
        length += text.length;
        return this;
    }

    Print put(char mark) {
        makeRoom(1);
        bytes[length++] = (byte) mark;
        return this;
    }

    Print number(long value) {
        if (value < 0) {
            return put('-').number(Math.negateExact(value));
        } else if (value > Integer.MAX_VALUE) {
            return put(Row.ascii(Long.toString(value)));
        }
        int rest = (int) value;
        int digits = 1;
        for (long limit = 10; limit <= rest; limit *= 10) {
            digits++;
        }
        makeRoom(digits);
        length += digits;
        for (int at = length - 1; at >= length - digits; at--) {
            // rest / 10, which the recorder's simple compiler would leave as a division.
            int tens = (int) ((rest * 0xCCCCCCCDL) >>> 35);
            bytes[at] = (byte) ('0' + rest - 10 * tens);
            rest = tens;
        }
        return this;
    }

    private void makeRoom(int more) {
        if (length + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * (length + more));
        }
    }

    /** Writes the line, and begins the next. */
    void moveTo(OutputStream out) throws IOException {
        int whole = length;
        length = 0;
        out.write(bytes, 0, whole);
    }
}
