package dev.irqledger.replay;

import dev.irqledger.ledger.Interval.SocketActivity;
import dev.irqledger.sim.SocketSpec;

/** What a replay keeps of one socket: its packets, and the signs that its readers fell behind. */
final class SocketPart {
    /** For how long it must have gone unread to overflow or to fill as it did, and in how many stretches. */
    static final int UNREAD_NS = 0;

    static final int STRETCHES = 1;

    /** How many of those stretches lasted to the end of their interval. */
    static final int LATE = 2;

    /** The length of the intervals that began and ended with a backlog. */
    static final int BACKLOGGED_NS = 3;

    /** A queue shorter than this is one clump on its way to the reader, not a backlog. */
    private static final long BACKLOG = 16;

    final Inflow inflow = new Inflow();
    final Series lag = new Series(4);
    private long queued;
    private long lastInterval = -1;

    void observeQueue(int step, long interval, long durationNs, SocketActivity activity) {
        long datagramBytes = activity.socket().bufferBytesPerDatagram();
        long capacity = bufferBytes(activity.socket().info().bufferBytes()) / datagramBytes;
        long before = interval == lastInterval + 1 ? queued : 0;
        queued = activity.queuedBytes() / datagramBytes;
        lastInterval = interval;
        long backlog = Math.max(1, Math.min(BACKLOG, capacity / 2));
        if (Math.min(before, queued) >= backlog) {
            lag.add(step, BACKLOGGED_NS, durationNs);
        } else if (activity.arrived() > 0 && (activity.dropped() > 0 || queued >= backlog)) {
            long unread = activity.dropped() > 0 ? Math.max(0, capacity - before) + activity.dropped() : queued;
            lag.add(step, UNREAD_NS, (long) (durationNs * Math.min(1, (double) unread / activity.arrived())));
            lag.add(step, STRETCHES, 1);
            lag.add(step, LATE, queued >= backlog ? 1 : 0);
        }
    }

    static long bufferBytes(long recorded) {
        return recorded > 0 ? recorded : SocketSpec.DEFAULT_BUFFER_BYTES;
    }
}
