package dev.irqledger.replay;

import dev.irqledger.sim.Work;
import org.jspecify.annotations.Nullable;

/** A thread's own work in each step: all the CPU that it can get, or a fixed amount in evenly spaced jobs. */
final class RecordedWork implements Work {
    static final int WORK_NS = 0;

    /** The jobs of a step; none where the thread never slept. */
    static final int JOBS = 1;

    private final Steps steps;
    private final Series series;
    private final double phase;

    /** {@code phase}, from 0 to 1, places each job in its slack, so that threads do not all start at once. */
    RecordedWork(Steps steps, Series series, double phase) {
        this.steps = steps;
        this.series = series;
        this.phase = phase;
    }

    @Override
    public Jobs open() {
        return new Jobs() {
            private int row;
            private long released;

            @Override
            public @Nullable Job next(long previousEndNs) {
                if (row == series.rows()) {
                    return null;
                }
                Job job = job(row, released);
                if (++released >= series.get(row, JOBS)) {
                    row++;
                    released = 0;
                }
                return job;
            }
        };
    }

    private Job job(int row, long number) {
        int step = series.step(row);
        long jobs = series.get(row, JOBS);
        if (jobs == 0) {
            return Job.busy(steps.startNs(step), steps.endNs(step));
        }
        long workNs = series.get(row, WORK_NS) / jobs + (number < series.get(row, WORK_NS) % jobs ? 1 : 0);
        long gapNs = steps.lengthNs(step) / jobs;
        return Job.of(steps.startNs(step) + number * gapNs + (long) (phase * Math.max(0, gapNs - workNs)), workNs);
    }

    @Override
    public double expectedJobs(long durationNs) {
        return (double) (series.sum(JOBS) + series.rows());
    }

    /** Returns the same work in equal jobs, from the step in which it began to that in which it ended. */
    Work periodic(long periodNs) {
        long startNs = steps.startNs(series.step(0));
        long jobs = Math.max(1, (steps.endNs(series.step(series.rows() - 1)) - startNs) / periodNs);
        double share = (double) periodNs / Math.max(periodNs, steps.endNs(series.step(series.rows() - 1)) - startNs);
        long workNs = Math.max(1, Math.round(series.sum(WORK_NS) * share));
        return Work.periodic(workNs, periodNs, periodNs, startNs, jobs);
    }
}
