package dev.irqledger.sim;

import org.jspecify.annotations.Nullable;

/** A task's own work, as one job after another. A late job runs to its end and holds up those behind it. */
public interface Work {
    /**
     * One stretch of work. It ends when {@code workNs} is done or the clock reaches {@code untilNs}. Each of the last
     * three times may be {@link Simulation#NEVER}.
     */
    record Job(long releaseNs, long workNs, long deadlineNs, long untilNs) {
        /** Returns a job with a fixed amount of work and no deadline. */
        public static Job of(long releaseNs, long workNs) {
            return new Job(releaseNs, workNs, Simulation.NEVER, Simulation.NEVER);
        }

        /** Returns a job that takes all the CPU it can get between two times. */
        public static Job busy(long fromNs, long untilNs) {
            return new Job(fromNs, Simulation.NEVER, Simulation.NEVER, untilNs);
        }
    }

    /** The jobs of one run. */
    interface Jobs {
        /** Returns the next job, with some work in it, or null after the last. The first call gets 0. */
        @Nullable
        Job next(long previousEndNs);
    }

    /** Starts from the first job. */
    Jobs open();

    /** Returns how many deadlines have fallen due by a time, whether or not their jobs have begun. */
    default long deadlinesDue(long nowNs) {
        return 0;
    }

    /** Returns about how many jobs a run holds. */
    default double expectedJobs(long durationNs) {
        return 0;
    }

    /** Returns work without end. */
    static Work continuous() {
        return () -> previousEndNs -> Job.busy(0, Simulation.NEVER);
    }

    /** Returns work that starts each period and is due at the period's end. */
    static Work periodic(long workNs, long periodNs) {
        return periodic(workNs, periodNs, periodNs, 0);
    }

    /** Returns work that starts each period from an offset on, and is due {@code deadlineNs} after each start. */
    static Work periodic(long workNs, long periodNs, long deadlineNs, long offsetNs) {
        return periodic(workNs, periodNs, deadlineNs, offsetNs, Long.MAX_VALUE);
    }

    /** Returns the same, but with no more than {@code count} jobs. */
    static Work periodic(long workNs, long periodNs, long deadlineNs, long offsetNs, long count) {
        return new PeriodicWork(workNs, periodNs, deadlineNs, offsetNs, count);
    }

    /** Returns a fixed amount of work and then a sleep, again and again. */
    static Work cycle(long workNs, long sleepNs) {
        return new CyclicWork(workNs, sleepNs);
    }
}
