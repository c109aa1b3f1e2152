package dev.irqledger.demo;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;

/**
 * A CPU-bound task that knows what it lost. Its work is to read the clock: a short step between two reads is work
 * done, and a long one is time that something else had the CPU. It always ends by itself.
 */
public final class Cruncher implements Worker.Job {
    static final String COMMAND = "crunch";
    static final String THREAD = "cruncher";

    /** Well above one clock read, even an interpreted one, and below the cheapest interrupt. */
    private static final long GAP_NS = 500;

    /** Short calls let the JIT compile the loop once, within the first milliseconds. */
    private static final int READS_PER_CALL = 256;

    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    private final long durationNs;
    private final long periodNs;
    private final long dueNs;
    private final long jobNs;
    private final long sleepNs;
    private long lastReadNs;
    private long workNs;
    private long lostNs;
    private long gaps;

    Cruncher(Options options) {
        durationNs = (long) (options.decimal("seconds", 1, 0, 600) * 1e9);
        periodNs = (long) (options.decimal("period-ms", 0, 0, 600_000) * 1e6);
        dueNs = (long) (options.decimal("deadline-ms", periodNs / 1e6, 0, 600_000) * 1e6);
        jobNs = (long) (options.decimal("work-ms", 0, 0, 600_000) * 1e6);
        sleepNs = (long) (options.decimal("sleep-ms", 0, 0, 600_000) * 1e6);
        if (periodNs > 0 && (jobNs == 0 || jobNs > dueNs || dueNs > periodNs || sleepNs > 0)) {
            throw new IllegalArgumentException(
                    "--period-ms needs a --work-ms above 0 and a --deadline-ms that fit in it, and no --sleep-ms");
        }
    }

    public static void main(String[] args) {
        Console.launch(args, options -> Worker.app(options, COMMAND, THREAD, Cruncher::new));
    }

    /** Of a {@code crunched} line: the share of the time that was lost. */
    public static double lostShare(Line crunched) {
        double lost = (double) crunched.number("lostNs");
        return lost / Math.max(1, lost + crunched.number("workNs"));
    }

    @Override
    public Line run() {
        long cpuBeforeNs = threads.getCurrentThreadCpuTime();
        long startNs = System.nanoTime();
        long deadlines = 0;
        long missed = 0;
        long endNs = startNs + durationNs;
        while (periodNs == 0 && work(jobNs == 0 ? durationNs : jobNs, endNs) && sleepNs > 0) {
            Worker.sleepUntil(Math.min(System.nanoTime() + sleepNs, endNs));
        }
        while (periodNs > 0 && (deadlines + 1) * periodNs <= durationNs && !interrupted()) {
            long releaseNs = startNs + deadlines * periodNs;
            Worker.sleepUntil(releaseNs);
            deadlines++;
            // A late job is given up at its deadline, so that each period is judged alone.
            missed += work(jobNs, releaseNs + dueNs) ? 0 : 1;
        }
        long wallNs = System.nanoTime() - startNs;
        long cpuNs = threads.getCurrentThreadCpuTime() - cpuBeforeNs;
        return new Line("crunched")
                .with("wallNs", wallNs)
                .with("cpuNs", cpuNs)
                .with("workNs", workNs)
                .with("lostNs", lostNs)
                .with("billedLossNs", Math.max(0, cpuNs - workNs))
                .with("gaps", gaps)
                .with("deadlines", deadlines)
                .with("missed", missed);
    }

    /** Returns whether the work was done by the deadline. */
    private boolean work(long amountNs, long deadlineNs) {
        long goalNs = workNs + amountNs;
        lastReadNs = System.nanoTime();
        while (workNs < goalNs && lastReadNs < deadlineNs && !interrupted()) {
            readClock();
        }
        return workNs >= goalNs && lastReadNs <= deadlineNs;
    }

    private void readClock() {
        for (int i = 0; i < READS_PER_CALL; i++) {
            long nowNs = System.nanoTime();
            long stepNs = nowNs - lastReadNs;
            lastReadNs = nowNs;
            // 1 for a gap, else 0. A branch that is first taken under load would be compiled as a trap.
            long gap = (GAP_NS - stepNs) >>> 63;
            gaps += gap;
            lostNs += gap * stepNs;
            workNs += (1 - gap) * stepNs;
        }
    }

    private static boolean interrupted() {
        return Thread.currentThread().isInterrupted();
    }
}
