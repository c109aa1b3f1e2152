package dev.irqledger.html;

import dev.irqledger.diagnose.Diagnostician;
import dev.irqledger.trace.Header;
import dev.irqledger.trace.Host;
import dev.irqledger.trace.NetSample;
import dev.irqledger.trace.Reads;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.SocketInfo;
import dev.irqledger.trace.SocketSample;
import dev.irqledger.trace.Source;
import dev.irqledger.trace.ThreadInfo;
import dev.irqledger.trace.ThreadSample;
import dev.irqledger.trace.Work;
import java.util.List;

/** A made-up recording, in which thread 1 reads socket 1 and thread 2 pays 1 ms an interval for it. */
final class MadeUpRecording {
    static final long INTERVAL_NS = 100_000_000;

    final History history = new History();
    final Diagnostician listener = new Diagnostician(null, history);
    long timeNs;

    MadeUpRecording(Source source, long bufferBytes) {
        Host host = new Host("host", "6.1", "cpu", 2, 250, Host.Accounting.TICK, "tsc", 0, true, List.of(), 0);
        listener.header(
                new Header("0", "2026-01-31T09:15:00.5Z", 1, 1, "java", true, source, null, INTERVAL_NS, host, null));
        listener.thread(new ThreadInfo(1, 0, "reader", "normal", 0, 0));
        listener.thread(new ThreadInfo(2, 0, "bystander", "fifo", 50, 0));
        listener.socket(new SocketInfo(1, "127.0.0.1", 9000, true, bufferBytes, 0));
    }

    void interval(long read, long dropped, long queuedBytes, long pauseNs) {
        timeNs += INTERVAL_NS;
        listener.sample(new Sample(
                timeNs,
                INTERVAL_NS,
                pauseNs,
                0,
                0,
                NetSample.NONE,
                List.of(),
                List.of(
                        new ThreadSample(1, 0, 500_000, 0, 1, 0, false),
                        new ThreadSample(2, 1, 4_000_000, 0, 1, 0, false)),
                List.of(new SocketSample(1, queuedBytes, dropped, false)),
                List.of(new Reads(1, 1, read, 0, 0)),
                List.of(new Work(1, 2, 1, 1_000_000, 0, 1, 1, read, dropped))));
    }

    String page() {
        return ReportPage.of(listener.diagnosis(), history, null);
    }
}
