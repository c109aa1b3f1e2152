package dev.irqledger.sim;

/** One CPU's {@code sched_rt_runtime_us}. The limit is checked at ticks, and an overrun is taken from the next period. */
final class RealTimeThrottle {
    private final long runtimeNs;
    private final long periodNs;
    private long periodEndNs;
    long usedNs;
    boolean throttled;

    RealTimeThrottle(long runtimeNs, long periodNs) {
        this.runtimeNs = runtimeNs;
        this.periodNs = periodNs;
        periodEndNs = periodNs;
    }

    /** Returns whether real-time tasks have just been stopped or let go. */
    boolean changesAt(long nowNs) {
        while (nowNs >= periodEndNs) {
            periodEndNs += periodNs;
            usedNs = Math.max(0, usedNs - runtimeNs);
        }
        boolean before = throttled;
        throttled = usedNs > runtimeNs;
        return throttled != before;
    }
}
