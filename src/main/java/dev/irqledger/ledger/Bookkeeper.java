package dev.irqledger.ledger;

import dev.irqledger.input.BadInputException;
import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.Header;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.SocketInfo;
import dev.irqledger.trace.ThreadInfo;
import dev.irqledger.trace.TraceListener;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Listens to a recording, live or from a file, and keeps its ledger in bounded memory. Not thread-safe. */
public final class Bookkeeper implements TraceListener {
    private static final int KEPT_ENDED = 10_000;

    private final @Nullable Calibration override;
    private final int keptEnded;
    private final Consumer<Interval> observer;
    private @Nullable Books books;

    private Bookkeeper(@Nullable Calibration override, int keptEnded, Consumer<Interval> observer) {
        this.override = override;
        this.keptEnded = keptEnded;
        this.observer = observer;
    }

    /** For a whole trace, with the calibration that it holds. */
    public Bookkeeper() {
        this(null, interval -> {});
    }

    /**
     * For a whole trace.
     *
     * @param override a calibration to use in place of the trace's own
     * @param observer is shown each interval as it is booked
     */
    public Bookkeeper(@Nullable Calibration override, Consumer<Interval> observer) {
        this(override, KEPT_ENDED, observer);
    }

    /** For a recording with no end in sight: all ended threads share one line, and so do all closed sockets. */
    public static Bookkeeper live(Consumer<Interval> observer) {
        return new Bookkeeper(null, 0, observer);
    }

    @Override
    public void header(Header header) {
        books = new Books(header, override != null ? override : header.calibration(), keptEnded);
    }

    @Override
    public void thread(ThreadInfo thread) {
        books().accounts().describe(thread);
    }

    @Override
    public void socket(SocketInfo socket) {
        books().accounts().socket(socket.inode()).describe(socket);
    }

    @Override
    public void sample(Sample sample) {
        try {
            books().book(sample, observer);
        } catch (ArithmeticException e) {
            throw new BadInputException(
                    "the trace's figures at timeNs " + sample.timeNs() + " are too large to be real", e);
        }
    }

    @Override
    public void warning(String message) {
        books().gaps().warn(message);
    }

    /** The ledger so far. */
    public Ledger ledger() {
        return books().ledger();
    }

    private Books books() {
        return Objects.requireNonNull(books, "a recording begins with its header");
    }
}
