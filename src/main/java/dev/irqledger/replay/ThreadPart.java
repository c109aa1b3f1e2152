package dev.irqledger.replay;

/** What a replay keeps of one thread, or of all other processes on one CPU. */
final class ThreadPart {
    /** Time on a CPU, the receive work that interrupted it included. */
    static final int ON_CPU_NS = 0;

    static final int OWN_NS = 1;
    static final int WAIT_NS = 2;
    static final int SLICES = 3;
    static final int READS = 4;

    final Series series = new Series(5);
    final Shares<Integer> cpus = new Shares<>();

    /** Returns how much it matters to a replay: its time, with a microsecond for each datagram. */
    long weight() {
        return series.sum(ON_CPU_NS) + 1_000 * series.sum(READS);
    }
}
