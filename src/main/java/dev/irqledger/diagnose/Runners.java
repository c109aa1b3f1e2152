package dev.irqledger.diagnose;

import dev.irqledger.ledger.Interval;
import dev.irqledger.trace.ThreadInfo;
import dev.irqledger.trace.ThreadSample;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One interval's threads, for look-up. The indexes are made on first use, as most intervals have no backlog. */
final class Runners {
    private final Interval interval;
    private @Nullable Map<Integer, ThreadSample> byTid;
    private @Nullable Map<Integer, ThreadInfo> hogs;

    Runners(Interval interval) {
        this.interval = interval;
    }

    @Nullable
    ThreadSample of(int tid) {
        if (byTid == null) {
            byTid = new HashMap<>();
            for (ThreadSample thread : interval.sample().threads()) {
                byTid.put(thread.tid(), thread);
            }
        }
        return byTid.get(tid);
    }

    /** For each CPU, the thread that had most of it, if that was a tenth of the interval or more. */
    Map<Integer, ThreadInfo> hogs() {
        if (hogs == null) {
            hogs = new HashMap<>();
            Map<Integer, Long> mostNs = new HashMap<>();
            for (ThreadSample thread : interval.sample().threads()) {
                if (thread.cpuNs() > interval.sample().durationNs() / 10
                        && thread.cpuNs() > mostNs.getOrDefault(thread.cpu(), 0L)) {
                    mostNs.put(thread.cpu(), thread.cpuNs());
                    hogs.put(
                            thread.cpu(), interval.threads().apply(thread.tid()).info());
                }
            }
        }
        return hogs;
    }
}
