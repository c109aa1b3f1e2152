package dev.irqledger.diagnose;

import dev.irqledger.ledger.Interval.SocketActivity;
import dev.irqledger.trace.Sample;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of time in which a socket's queue was long or overflowed, or the sum of several. It is judged as a whole,
 * because the JVM reports a pause, and Linux a wait for a CPU, only once that is over.
 */
final class Backlog {
    /** Arrivals above the drain rate for this long are no burst. */
    static final long SUSTAINED_NS = 2_000_000_000L;

    /** The least time with a long queue from which a drain rate is taken. */
    static final long MEASURABLE_NS = 200_000_000;

    /** With no loss, a backlog matters if it held this much time's worth of arrivals. */
    private static final long LATE_NS = 200_000_000;

    /** A reader that is away for this long, for no reason that is seen, has stopped reading. */
    private static final long ABSENT_NS = 5_000_000_000L;

    /** Why the queue grew. */
    enum Cause {
        PAUSE,
        CPU_WAIT,
        OVERLOAD,
        /** A burst, unless the socket's whole history shows that the reader cannot keep up. */
        BRIEF
    }

    long times;
    long durationNs;
    long dropped;

    /** The part of that from before the first sample, which has no duration. */
    long droppedEarly;

    long read;
    long peakQueued;

    /** The most datagrams that a buffer without limit would have held, above what this one did. */
    long peakExcess;

    long pauseNs;
    long waitNs;
    long cpuNs;

    /** A wait that seems not to be over, so that Linux has yet to report it. It is not summed. */
    long pendingWaitNs;

    /** Time with a long queue at both ends of the interval. */
    long standingNs;

    /** The part of that in which the agent saw no read. */
    private long unreadNs;

    /** Intervals in which the queue grew or overflowed. */
    long fillingNs;

    long fillingArrived;

    /** Intervals in which it did so from a long queue, although the reader was reading. */
    long overloadNs;

    long overloadRead;
    long worstAtNs;
    long worstArrived;
    long worstNs;
    private long worstDropped = -1;

    @Nullable
    Readers readers;

    /** Adds one interval. */
    void add(Sample sample, SocketActivity now, long readNow, boolean standing, boolean filling) {
        long ns = sample.durationNs();
        times = 1;
        durationNs += ns;
        dropped += now.dropped();
        droppedEarly += ns == 0 ? now.dropped() : 0;
        read += readNow;
        peakQueued = Math.max(peakQueued, now.queuedBytes() / now.socket().bufferBytesPerDatagram());
        pauseNs += sample.pauseNs();
        standingNs += standing ? ns : 0;
        unreadNs += standing && readNow == 0 && now.socket().info().hooked() ? ns : 0;
        if (!filling || ns == 0) {
            return;
        }
        fillingNs += ns;
        fillingArrived += now.arrived();
        if (standing && (readNow > 0 || !now.socket().info().hooked())) {
            overloadNs += ns;
            overloadRead += readNow;
        }
        if (now.dropped() > worstDropped) {
            worstDropped = now.dropped();
            worstAtNs = sample.timeNs();
            worstArrived = now.arrived();
            worstNs = ns;
        }
    }

    /** Adds another backlog, and returns this one. */
    Backlog merge(Backlog other) {
        times += other.times;
        durationNs += other.durationNs;
        dropped += other.dropped;
        droppedEarly += other.droppedEarly;
        read += other.read;
        peakQueued = Math.max(peakQueued, other.peakQueued);
        peakExcess = Math.max(peakExcess, other.peakExcess);
        pauseNs += other.pauseNs;
        waitNs += other.waitNs;
        cpuNs += other.cpuNs;
        standingNs += other.standingNs;
        unreadNs += other.unreadNs;
        fillingNs += other.fillingNs;
        fillingArrived += other.fillingArrived;
        overloadNs += other.overloadNs;
        overloadRead += other.overloadRead;
        if (other.worstDropped > worstDropped || readers == null) {
            readers = other.readers;
        }
        if (other.worstDropped > worstDropped) {
            worstDropped = other.worstDropped;
            worstAtNs = other.worstAtNs;
            worstArrived = other.worstArrived;
            worstNs = other.worstNs;
        }
        return this;
    }

    /** While the queue was filling, in datagrams a nanosecond. */
    double arrivalRate() {
        return fillingNs == 0 ? 0 : (double) fillingArrived / fillingNs;
    }

    /** Whether datagrams were lost or late. */
    boolean harmful() {
        return dropped > 0 || (standingNs >= LATE_NS && fillingNs > 0 && peakQueued >= arrivalRate() * LATE_NS);
    }

    /** Whether a long queue mostly stood with nobody reading it. */
    boolean unread() {
        return standingNs >= MEASURABLE_NS && unreadNs > standingNs * 3 / 4;
    }

    Cause cause() {
        if (stallExplains()) {
            return pauseNs >= waitNs + pendingWaitNs ? Cause.PAUSE : Cause.CPU_WAIT;
        }
        boolean absent = dropped > 0 && (standingNs >= ABSENT_NS || (read == 0 && standingNs >= MEASURABLE_NS));
        return overloadNs >= SUSTAINED_NS || absent ? Cause.OVERLOAD : Cause.BRIEF;
    }

    /** Whether the reader would have coped, had it been neither paused nor kept from the CPU. */
    private boolean stallExplains() {
        long stallNs = pauseNs + waitNs + pendingWaitNs;
        double arrivedInStall = arrivalRate() * stallNs;
        long excess = dropped + peakQueued;
        if (stallNs == 0) {
            return false;
        } else if (overloadNs >= MEASURABLE_NS && overloadNs >= standingNs / 2) {
            // It read all along. If the arrivals need more than a whole CPU at its pace, it is slow, stalled or not.
            // A few moments on a CPU, each with cold caches, do not show its pace.
            boolean fastEnough = arrivalRate() * cpuNs <= 1.25 * read || cpuNs < stallNs / 50;
            return fastEnough && arrivedInStall >= 0.8 * dropped && arrivedInStall >= 0.5 * excess;
        }
        return arrivedInStall >= 0.5 * excess && stallNs >= standingNs / 2;
    }
}
