package dev.irqledger.sim;

/** Jobs released by the clock, each with a deadline. */
record PeriodicWork(long workNs, long periodNs, long deadlineNs, long offsetNs) implements Work {
    @Override
    public Jobs open() {
        return new Jobs() {
            private long releaseNs = offsetNs - periodNs;

            @Override
            public Job next(long previousEndNs) {
                releaseNs += periodNs;
                return new Job(releaseNs, workNs, releaseNs + deadlineNs, Simulation.NEVER);
            }
        };
    }

    @Override
    public long deadlinesDue(long nowNs) {
        return Math.max(0, Math.floorDiv(nowNs - offsetNs - deadlineNs, periodNs) + 1);
    }

    @Override
    public double expectedJobs(long durationNs) {
        return (double) durationNs / periodNs;
    }
}
