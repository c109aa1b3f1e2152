package dev.irqledger.benchmarks.accuracy;

import dev.irqledger.ledger.ThreadLine;

/**
 * One spell of the CPU-bound task, and what the ledger makes of it.
 *
 * @param bottomHalfNs the ledger's total for all CPUs
 */
record Trial(Observations.Steered seen, Observations.Spell control, ThreadLine task, long bottomHalfNs) {
    /** By the task's own account, less what it loses in as long a time with no traffic. */
    double lostNs() {
        return seen.task().lostNs() - control.lostShare() * seen.task().wallNs();
    }

    double paidError() {
        return percentOver(task.paidNs(), lostNs());
    }

    boolean withinOwnRange() {
        return Math.abs(task.paidNs() - lostNs()) <= task.paidErrorNs();
    }

    /** Optimal is what the task is charged for the same work with no traffic. */
    double overOptimal(long chargedNs) {
        return percentOver(
                chargedNs,
                (double) control.cpuNs() / control.workNs() * seen.task().workNs());
    }

    double overSoftirqs() {
        return percentOver(bottomHalfNs, (double) seen.softirqsNs());
    }

    static double percentOver(long value, double reference) {
        return 100 * (value / reference - 1);
    }
}
