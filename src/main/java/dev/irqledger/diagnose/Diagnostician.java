package dev.irqledger.diagnose;

import dev.irqledger.ledger.Bookkeeper;
import dev.irqledger.ledger.Interval;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.Header;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.SocketInfo;
import dev.irqledger.trace.ThreadInfo;
import dev.irqledger.trace.TraceListener;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Listens to a recording, keeps its ledger and examines each interval. Not thread-safe. */
public final class Diagnostician implements TraceListener {
    private final PortGroups portGroups = new PortGroups();
    private final List<Check> checks = List.of(
            new Mischarges(), new SocketQueues(), new SocketSettings(), new EarlyLosses(), new HotCpus(), portGroups);
    private final Bookkeeper books;
    private final @Nullable Calibration calibration;
    private final @Nullable Stretches stretches;

    /** For a whole trace; the arguments are those of {@link Bookkeeper}. */
    public Diagnostician(@Nullable Calibration calibration, Consumer<Interval> observer) {
        this.calibration = calibration;
        this.stretches = new Stretches();
        this.books = new Bookkeeper(calibration, examineThen(observer.andThen(stretches::observe)));
    }

    private Diagnostician(Consumer<Interval> observer) {
        this.calibration = null;
        this.stretches = null;
        this.books = Bookkeeper.live(examineThen(observer));
    }

    /** For a recording with no end in sight, on {@link Bookkeeper#live}. It replays nothing, so it predicts nothing. */
    public static Diagnostician live(Consumer<Interval> observer) {
        return new Diagnostician(observer);
    }

    private Consumer<Interval> examineThen(Consumer<Interval> observer) {
        return interval -> {
            checks.forEach(check -> check.observe(interval));
            observer.accept(interval);
        };
    }

    @Override
    public void header(Header header) {
        books.header(header);
    }

    @Override
    public void thread(ThreadInfo thread) {
        books.thread(thread);
        if (stretches != null) {
            stretches.describe(thread);
        }
    }

    @Override
    public void socket(SocketInfo socket) {
        books.socket(socket);
        portGroups.describe(socket);
        if (stretches != null) {
            stretches.describe(socket);
        }
    }

    @Override
    public void sample(Sample sample) {
        books.sample(sample);
    }

    @Override
    public void warning(String message) {
        books.warning(message);
    }

    /** The diagnosis so far. Asking for it changes no later one. */
    public Diagnosis diagnosis() {
        Ledger ledger = books.ledger();
        Shortlist found = new Shortlist();
        checks.forEach(check -> check.conclude(ledger, found));
        List<Finding> ranked = stretches == null
                ? found.ranked()
                : new Trials(stretches, ledger.header(), calibration).tried(found.ranked());
        return new Diagnosis(ledger, ranked, found.omitted());
    }
}
