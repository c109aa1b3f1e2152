package dev.irqledger.diagnose;

import dev.irqledger.ledger.Interval;
import dev.irqledger.trace.ThreadInfo;
import dev.irqledger.trace.ThreadSample;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One interval's threads, for look-up. The indexes are made on first use, as most intervals have no backlog. */
final class Runners {
    private final Interval interval;
    private @Nullable Map<Integer, ThreadSample> byTid;
    private @Nullable Map<Integer, Hog> hogsByCpu;

    /** A thread's time on the CPU that it last ran on. */
    record Hog(ThreadInfo thread, int cpu, long cpuNs) {
        Hog then(Hog later) {
            return later.cpu == cpu ? new Hog(later.thread, cpu, cpuNs + later.cpuNs) : later;
        }
    }

    Runners(Interval interval) {
        this.interval = interval;
    }

    long durationNs() {
        return interval.sample().durationNs();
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
    Collection<Hog> hogs() {
        if (hogsByCpu == null) {
            hogsByCpu = new HashMap<>();
            for (ThreadSample ran : interval.sample().threads()) {
                if (ran.cpuNs() > interval.sample().durationNs() / 10) {
                    Hog hog = new Hog(interval.threads().apply(ran.tid()).info(), ran.cpu(), ran.cpuNs());
                    hogsByCpu.merge(ran.cpu(), hog, (one, other) -> one.cpuNs >= other.cpuNs ? one : other);
                }
            }
        }
        return hogsByCpu.values();
    }
}
