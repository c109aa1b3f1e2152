package dev.irqledger.record;

import dev.irqledger.agent.options.AgentOptions;
import dev.irqledger.trace.TraceListener;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Samples one process at a fixed interval, until it ends, a time is up or the recorder is stopped. */
public final class Recorder implements AutoCloseable {
    private final Sampler sampler;
    private final long intervalNs;
    private final CountDownLatch stopped = new CountDownLatch(1);

    /** Opens the sources, so that what is missing is known before any file is made. Uses interval and source. */
    public Recorder(Target target, AgentOptions options) {
        this.sampler = new Sampler(target, options);
        this.intervalNs = options.interval().toNanos();
    }

    /**
     * Records on the calling thread, once.
     *
     * @param limit how long at most, or null
     * @param onStart runs once the starting point has been taken, so that all that happens after it is recorded
     */
    public void run(TraceListener listener, @Nullable Duration limit, Runnable onStart) {
        sampler.begin(listener);
        long startNs = System.nanoTime();
        long limitNs = limit == null ? Long.MAX_VALUE : limit.toNanos();
        onStart.run();
        boolean last = false;
        while (!last) {
            // After a delay, the missed samples are skipped and the next one keeps to the grid.
            long elapsedNs = System.nanoTime() - startNs;
            long dueNs = Math.min(limitNs, (elapsedNs / intervalNs + 1) * intervalNs);
            last = sampler.sample(listener, awaitStop(dueNs - elapsedNs) || dueNs == limitNs);
        }
    }

    private boolean awaitStop(long ns) {
        try {
            return stopped.await(ns, TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            // The flag stays clear: it would close the files that the last sample reads and writes.
            return true;
        }
    }

    /** From any thread: has {@link #run} take a last sample now, and return. */
    public void stop() {
        stopped.countDown();
    }

    @Override
    public void close() {
        sampler.close();
    }
}
