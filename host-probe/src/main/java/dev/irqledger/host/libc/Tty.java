package dev.irqledger.host.libc;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** This process's terminal. The numbers are those of x86-64, arm64 and RISC-V; elsewhere there seems to be none. */
public final class Tty implements AutoCloseable {
    private static final int INPUT = 0;
    private static final int OUTPUT = 1;
    private static final int TCGETS = 0x5401;
    private static final int TCSETS = 0x5402;
    private static final int TIOCGWINSZ = 0x5413;
    private static final int TERMIOS_BYTES = 64;
    private static final int LOCAL_FLAGS_OFFSET = 12;
    private static final int SUSPEND_KEY_OFFSET = 27;
    private static final int ICANON = 0x2;
    private static final int ECHO = 0x8;

    /** What to assume of a terminal that gives its size as 0, as a serial line does. */
    private static final Size CLASSIC = new Size(80, 24);

    private final byte @Nullable [] found;

    /** In characters. */
    public record Size(int columns, int rows) {}

    private Tty(byte @Nullable [] found) {
        this.found = found;
    }

    /** Empty unless standard output is a terminal. */
    public static Optional<Size> size() {
        byte[] answer = new byte[Long.BYTES];
        if (!NativeAccess.available() || LibC.ioctl(OUTPUT, TIOCGWINSZ, answer) != 0) {
            return Optional.empty();
        }
        ByteBuffer fields = ByteBuffer.wrap(answer).order(ByteOrder.nativeOrder());
        int rows = fields.getChar();
        int columns = fields.getChar();
        return Optional.of(rows == 0 || columns == 0 ? CLASSIC : new Size(columns, rows));
    }

    /** Until closed, has standard input deliver each key at once and unechoed. Call it only if there is a size. */
    public static Tty singleKeys() {
        byte[] found = new byte[TERMIOS_BYTES];
        if (LibC.ioctl(INPUT, TCGETS, found) != 0) {
            return new Tty(null);
        }
        byte[] changed = found.clone();
        ByteBuffer fields = ByteBuffer.wrap(changed).order(ByteOrder.nativeOrder());
        fields.putInt(LOCAL_FLAGS_OFFSET, fields.getInt(LOCAL_FLAGS_OFFSET) & ~(ICANON | ECHO));
        // Ctrl-Z would hand the shell a terminal that has not been put back.
        changed[SUSPEND_KEY_OFFSET] = 0;
        return new Tty(LibC.ioctl(INPUT, TCSETS, changed) == 0 ? found : null);
    }

    /** Whether standard input is a terminal. */
    public boolean present() {
        return found != null;
    }

    @Override
    public void close() {
        if (found != null) {
            LibC.ioctl(INPUT, TCSETS, found);
        }
    }
}
