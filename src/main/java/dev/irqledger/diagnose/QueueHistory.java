package dev.irqledger.diagnose;

import dev.irqledger.diagnose.Backlog.Cause;
import dev.irqledger.ledger.Interval.SocketActivity;
import dev.irqledger.ledger.SocketAccount;
import dev.irqledger.sim.SocketSpec;
import dev.irqledger.trace.Sample;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Follows one socket's queue, cuts its troubles into backlogs, and sums those by cause. */
final class QueueHistory {
    /** In a large buffer, a queue is long at this many datagrams if it would also take this long to read. */
    private static final int LONG_DATAGRAMS = 64;

    private static final long LONG_NS = 50_000_000;

    /** Endless trouble is judged in pieces, as its cause may change. */
    private static final long LONGEST_BACKLOG_NS = 10_000_000_000L;

    private final SocketAccount socket;
    private final Map<Cause, Backlog> past = new EnumMap<>(Cause.class);
    private final Contention contention;
    private @Nullable Backlog open;

    private long seenAtNs = -1;
    private long queuedBytes;
    private long fullQueueBytes;
    private boolean wasLong;

    private long arrived;
    private long firstArrivalNs = -1;
    private long lastArrivalNs;
    private double bestReadRate;

    /** Dropped datagrams that a buffer without limit would still be holding, and the rate at which it could drain. */
    private double excess;

    private double capacity = Double.POSITIVE_INFINITY;

    QueueHistory(SocketAccount socket) {
        this.socket = socket;
        this.contention = new Contention(socket);
    }

    SocketAccount socket() {
        return socket;
    }

    long arrived() {
        return arrived;
    }

    /** From the first arrival to the last. */
    long trafficNs() {
        return lastArrivalNs - Math.max(0, firstArrivalNs);
    }

    /** Where the kernel did not tell, it is the queue at which the socket dropped, and at least Linux's default. */
    long bufferBytes() {
        long told = socket.info().bufferBytes();
        return told > 0 ? told : Math.max(fullQueueBytes, SocketSpec.DEFAULT_BUFFER_BYTES);
    }

    boolean inBacklog() {
        return open != null;
    }

    /** For a sample that left the socket out: its queue is empty. */
    void observeIdle(Sample sample, Runners runners) {
        observe(sample, new SocketActivity(socket, 0, 0, 0, 0, 0), runners);
    }

    boolean saw(Sample sample) {
        return seenAtNs == sample.timeNs();
    }

    void observe(Sample sample, SocketActivity now, Runners runners) {
        long read = socket.info().hooked() ? now.read() : Math.max(0, now.arrived() - now.dropped());
        long sinceNs = sample.timeNs() - Math.max(0, seenAtNs);
        countTraffic(sample, now, read);
        boolean isLong = isLong(now, read, sample.durationNs());
        boolean troubled = isLong || now.dropped() > 0;
        if (open == null) {
            drainExcess(sinceNs - sample.durationNs(), 0);
            open = troubled ? new Backlog() : null;
        }
        // Drops from before the first sample may come from any number of bursts.
        excess += sample.durationNs() == 0 ? 0 : (double) now.dropped();
        if (open != null) {
            boolean filling = now.dropped() > 0 || now.queuedBytes() > queuedBytes;
            open.add(sample, now, read, wasLong && isLong, filling);
            open.peakExcess = Math.max(open.peakExcess, (long) excess);
            contention.addTo(open, runners);
            // The first interval without trouble belongs to the backlog: it may report the pause or the wait.
            if (!troubled || (open.durationNs >= LONGEST_BACKLOG_NS && read > 0)) {
                end(open);
            }
        }
        if (!isLong) {
            drainExcess(sample.durationNs(), read);
        }
        wasLong = isLong;
        queuedBytes = now.queuedBytes();
        seenAtNs = sample.timeNs();
    }

    private void countTraffic(Sample sample, SocketActivity now, long read) {
        arrived += now.arrived();
        if (now.arrived() > 0) {
            firstArrivalNs = firstArrivalNs < 0 ? sample.timeNs() - sample.durationNs() : firstArrivalNs;
            lastArrivalNs = sample.timeNs();
        }
        if (now.dropped() > 0) {
            fullQueueBytes = Math.max(fullQueueBytes, now.queuedBytes());
        }
        if (sample.durationNs() > 0) {
            bestReadRate = Math.max(bestReadRate, (double) read / sample.durationNs());
        }
    }

    /** UDP gives memory back a quarter of the buffer at a time, so a full queue does not stay at the limit. */
    private boolean isLong(SocketActivity now, long read, long durationNs) {
        if (now.queuedBytes() == 0) {
            return false;
        }
        long queued = now.queuedBytes() / socket.bufferBytesPerDatagram();
        return now.queuedBytes() >= bufferBytes() / 2
                || (queued >= LONG_DATAGRAMS && (double) queued * durationNs >= (double) read * LONG_NS);
    }

    private void drainExcess(long ns, long read) {
        if (ns > 0) {
            excess = Math.max(0, excess - Math.max(0, Math.max(capacity, bestReadRate) * ns - read));
        }
    }

    private void end(Backlog backlog) {
        file(backlog, past);
        capacity = capacityShownBy(past);
        open = null;
        contention.clear();
    }

    private static void file(Backlog backlog, Map<Cause, Backlog> sums) {
        if (backlog.harmful()) {
            sums.computeIfAbsent(backlog.cause(), cause -> new Backlog()).merge(backlog);
        }
    }

    /** What the readers can drain, in datagrams a nanosecond. The CPU time of one that polls says nothing of it. */
    private static double capacityShownBy(Map<Cause, Backlog> sums) {
        Backlog all = new Backlog();
        sums.forEach((cause, sum) -> {
            if (cause == Cause.BRIEF || cause == Cause.OVERLOAD) {
                all.merge(sum);
            }
        });
        if (all.overloadNs >= Backlog.MEASURABLE_NS && all.overloadRead > 0) {
            return (double) all.overloadRead / all.overloadNs;
        }
        boolean polls = all.cpuNs + all.waitNs >= 0.8 * all.durationNs;
        return polls || all.cpuNs == 0 ? Double.POSITIVE_INFINITY : (double) all.read / all.cpuNs;
    }

    /** The backlogs so far by cause. Brief ones count as overload if the reader does not keep up on average. */
    Map<Cause, Backlog> backlogs() {
        Map<Cause, Backlog> sums = new EnumMap<>(Cause.class);
        past.forEach((cause, sum) -> sums.put(cause, new Backlog().merge(sum)));
        if (open != null) {
            file(open, sums);
        }
        Backlog brief = sums.get(Cause.BRIEF);
        if (brief != null && !keepsUp(brief, capacityShownBy(sums))) {
            sums.merge(Cause.OVERLOAD, brief, Backlog::merge);
            sums.remove(Cause.BRIEF);
        }
        return sums;
    }

    private boolean keepsUp(Backlog brief, double drainRate) {
        boolean mostlyOverloaded = brief.overloadNs > Backlog.MEASURABLE_NS && brief.overloadNs >= trafficNs() / 2;
        boolean aboveCapacity =
                trafficNs() >= Backlog.SUSTAINED_NS && arrived > Math.max(drainRate, bestReadRate) * trafficNs();
        return !mostlyOverloaded && !aboveCapacity;
    }
}
