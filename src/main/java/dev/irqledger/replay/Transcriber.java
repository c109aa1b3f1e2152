package dev.irqledger.replay;

import dev.irqledger.input.BadInputException;
import dev.irqledger.ledger.Bookkeeper;
import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.Header;
import dev.irqledger.trace.NetSample;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.SocketInfo;
import dev.irqledger.trace.SocketSample;
import dev.irqledger.trace.ThreadInfo;
import dev.irqledger.trace.ThreadSample;
import dev.irqledger.trace.TraceListener;
import dev.irqledger.units.Figures;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Listens to a recording and keeps, in bounded memory, what it takes to replay an excerpt of it. */
public final class Transcriber implements TraceListener {
    private final Script script = new Script();
    private final Bookkeeper books;
    private final Excerpt excerpt;
    private final Consumer<String> warnings;
    private long endNs;

    /** {@code calibration} takes the place of the trace's own. */
    public Transcriber(Excerpt excerpt, @Nullable Calibration calibration, Consumer<String> warnings) {
        this.excerpt = excerpt;
        this.warnings = warnings;
        books = new Bookkeeper(calibration, script::add);
    }

    @Override
    public void header(Header header) {
        books.header(header);
    }

    @Override
    public void thread(ThreadInfo thread) {
        books.thread(thread);
    }

    @Override
    public void socket(SocketInfo socket) {
        books.socket(socket);
    }

    @Override
    public void sample(Sample sample) {
        endNs = sample.timeNs();
        long middleNs = sample.timeNs() - sample.durationNs() / 2;
        books.sample(middleNs >= excerpt.fromNs() && middleNs < excerpt.untilNs() ? sample : endings(sample));
    }

    /** Outside the excerpt, the books need only know which threads and sockets are gone. */
    private static Sample endings(Sample sample) {
        List<ThreadSample> ended = sample.threads().stream()
                .filter(ThreadSample::ended)
                .map(thread -> new ThreadSample(thread.tid(), thread.cpu(), 0, 0, 0, 0, true))
                .toList();
        List<SocketSample> closed = sample.sockets().stream()
                .filter(SocketSample::closed)
                .map(socket -> new SocketSample(socket.inode(), 0, 0, true))
                .toList();
        return new Sample(sample.timeNs(), 0, 0, 0, 0, NetSample.NONE, List.of(), ended, closed, List.of(), List.of());
    }

    @Override
    public void warning(String message) {
        warnings.accept(message);
    }

    /** Returns the replay of all that was heard. {@code subject} names it in results and in messages. */
    public TraceReplay replay(String subject) {
        if (script.steps().totalNs() == 0) {
            throw new BadInputException(subject + ": no interval to replay"
                    + (excerpt.equals(Excerpt.WHOLE)
                            ? "; the recording ended before its first one"
                            : " in that part; the trace ends after " + Figures.duration(endNs)));
        }
        return new TraceReplay(subject, script, books.ledger());
    }
}
