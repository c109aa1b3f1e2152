package dev.irqledger.sim;

/** Jobs released a fixed time after the one before has ended. */
record CyclicWork(long workNs, long sleepNs) implements Work {
    @Override
    public Jobs open() {
        return previousEndNs -> Job.of(previousEndNs == 0 ? 0 : previousEndNs + sleepNs, workNs);
    }

    @Override
    public double expectedJobs(long durationNs) {
        return (double) durationNs / (workNs + sleepNs);
    }
}
