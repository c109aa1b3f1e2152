package dev.irqledger.metrics;

import dev.irqledger.ledger.Bookkeeper;
import dev.irqledger.ledger.Interval;
import dev.irqledger.trace.Header;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.SocketInfo;
import dev.irqledger.trace.ThreadInfo;
import dev.irqledger.trace.TraceListener;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;

/** Where the recorder's thread and a scrape meet. The lock is never held while a client is written to. */
final class LiveCollector implements TraceListener, MultiCollector {
    private final LedgerMetrics metrics = new LedgerMetrics();
    private final Bookkeeper books = Bookkeeper.live(this::observe);
    private boolean sampled;

    private void observe(Interval interval) {
        metrics.observe(interval, books::ledger);
    }

    @Override
    public synchronized void header(Header header) {
        books.header(header);
    }

    @Override
    public synchronized void thread(ThreadInfo thread) {
        books.thread(thread);
    }

    @Override
    public synchronized void socket(SocketInfo socket) {
        books.socket(socket);
    }

    @Override
    public synchronized void sample(Sample sample) {
        books.sample(sample);
        sampled = true;
    }

    /** Warnings are for people, who find them in the trace. */
    @Override
    public void warning(String message) {}

    @Override
    public synchronized MetricSnapshots collect() {
        return sampled ? new MetricSnapshots(metrics.snapshots(books.ledger())) : MetricSnapshots.of();
    }
}
