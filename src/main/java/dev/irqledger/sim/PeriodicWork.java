package dev.irqledger.sim;

import org.jspecify.annotations.Nullable;

/** Jobs released by the clock, each with a deadline. */
record PeriodicWork(long workNs, long periodNs, long deadlineNs, long offsetNs, long count) implements Work {
    @Override
    public Jobs open() {
        return new Jobs() {
            private long released;

            @Override
            public @Nullable Job next(long previousEndNs) {
                long releaseNs = offsetNs + released * periodNs;
                return released++ >= count
                        ? null
                        : new Job(releaseNs, workNs, releaseNs + deadlineNs, Simulation.NEVER);
            }
        };
    }

    @Override
    public long deadlinesDue(long nowNs) {
        return Math.max(0, Math.min(count, Math.floorDiv(nowNs - offsetNs - deadlineNs, periodNs) + 1));
    }

    @Override
    public double expectedJobs(long durationNs) {
        return Math.min((double) count, (double) durationNs / periodNs);
    }
}
