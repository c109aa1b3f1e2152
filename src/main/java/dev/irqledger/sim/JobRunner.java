package dev.irqledger.sim;

import dev.irqledger.sim.Work.Job;
import org.jspecify.annotations.Nullable;

/** The working side of a task: it releases one job after another and keeps the score of deadlines. */
final class JobRunner {
    private final Task task;
    private final Work work;
    private final Work.Jobs jobs;
    private final Timers timers;
    private final int timer;
    private @Nullable Job job;
    private long leftNs;
    private long finishedWithDeadline;
    private long met;
    long finished;
    long worstResponseNs;

    JobRunner(Task task, Work work, Timers timers) {
        this.task = task;
        this.work = work;
        this.timers = timers;
        jobs = work.open();
        timer = timers.add(this::release);
        job = jobs.next(0);
        if (job != null) {
            timers.set(timer, job.releaseNs());
        }
    }

    private void release(long nowNs) {
        if (job != null) {
            leftNs = job.workNs();
            task.wake(nowNs);
        }
    }

    /** Returns how long the task can work from now if nothing stops it; 0 between jobs. */
    long availableNs(long nowNs) {
        while (job != null && leftNs > 0) {
            if (job.untilNs() > nowNs) {
                return Math.min(leftNs, job.untilNs() - nowNs);
            }
            fetch(nowNs);
        }
        return 0;
    }

    void worked(long ns, long nowNs) {
        leftNs -= ns;
        if (leftNs == 0 && job != null) {
            finished++;
            worstResponseNs = Math.max(worstResponseNs, nowNs - job.releaseNs());
            if (job.deadlineNs() != Simulation.NEVER) {
                finishedWithDeadline++;
                met += nowNs <= job.deadlineNs() ? 1 : 0;
            }
            fetch(nowNs);
        }
    }

    private void fetch(long nowNs) {
        job = jobs.next(nowNs);
        leftNs = job != null && job.releaseNs() <= nowNs ? job.workNs() : 0;
        if (job != null && leftNs == 0) {
            timers.set(timer, job.releaseNs());
        }
    }

    /** Returns the deadlines whose outcome is known: those that have passed, and those met ahead of time. */
    long deadlines(long nowNs) {
        return Math.max(work.deadlinesDue(nowNs), finishedWithDeadline);
    }

    long missed(long nowNs) {
        return deadlines(nowNs) - met;
    }
}
