package dev.irqledger.experiment;

import dev.irqledger.scheduling.Priority;

/**
 * What shares the observed CPU in a trial: a CPU-bound task, a reader, and the reader's traffic.
 *
 * @param workMs the CPU-bound task's work in one job; 0 for work without end
 * @param sleepMs its sleep after each job; 0 for a periodic task
 * @param meanBurst 0 for evenly spaced packets, or the mean size of bursts at the sender's top speed
 */
public record Load(int workMs, int sleepMs, int meanBurst, Priority reader) {
    public static final Priority CPU_BOUND = Priority.fifo(50);
    public static final int PAYLOAD_BYTES = 512;
    public static final int SEED = 1;

    /** A tenth of the paper's period, as the mean burst is a tenth of its 5,000 packets. */
    public static final int PERIOD_MS = 100;

    public static final int MEAN_BURST = 500;

    /** A late job is given up here, so the task never takes the 95% of the CPU at which Linux steps in. */
    public static final int DEADLINE_MS = 90;

    /** The CPU-bound task never lets the reader run, and so feels every interrupt. */
    public static Load unbroken(int meanBurst) {
        return new Load(0, 0, meanBurst, Priority.NORMAL);
    }

    /** The reader has the CPU almost to itself. */
    static Load light(int meanBurst) {
        return new Load(1, PERIOD_MS - 1, meanBurst, Priority.NORMAL);
    }

    public boolean periodic() {
        return workMs > 0 && sleepMs == 0;
    }
}
