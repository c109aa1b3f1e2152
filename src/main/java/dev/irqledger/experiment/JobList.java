package dev.irqledger.experiment;

import dev.irqledger.sim.Simulation;
import dev.irqledger.sim.Work;
import org.jspecify.annotations.Nullable;

/** The demo's cruncher, for one simulated run: it gives up a late job, and stops when the trial does. */
final class JobList implements Work, Work.Jobs {
    private static final long MS = 1_000_000;
    private static final long PERIOD_NS = Load.PERIOD_MS * MS;

    private final Load load;
    private final long endNs;
    private @Nullable Job job;
    private long released;
    private long busyNs;

    JobList(Trial trial) {
        load = trial.load();
        endNs = trial.durationNs();
    }

    @Override
    public Jobs open() {
        return this;
    }

    @Override
    public @Nullable Job next(long previousEndNs) {
        if (job != null) {
            busyNs += Math.min(previousEndNs, job.untilNs()) - job.releaseNs();
        }
        long releaseNs = load.periodic() || released == 0 ? released * PERIOD_NS : previousEndNs + load.sleepMs() * MS;
        released++;
        job = releaseNs < endNs ? jobAt(releaseNs) : null;
        return job;
    }

    private Job jobAt(long releaseNs) {
        if (load.periodic()) {
            long deadlineNs = releaseNs + Load.DEADLINE_MS * MS;
            return new Job(releaseNs, load.workMs() * MS, deadlineNs, deadlineNs);
        }
        return load.workMs() == 0
                ? Job.busy(releaseNs, endNs)
                : new Job(releaseNs, load.workMs() * MS, Simulation.NEVER, endNs);
    }

    @Override
    public long deadlinesDue(long nowNs) {
        return load.periodic() ? Math.min(nowNs, endNs) / PERIOD_NS : 0;
    }

    /** From each job's release to its end, summed. */
    long busyNs() {
        return busyNs;
    }
}
