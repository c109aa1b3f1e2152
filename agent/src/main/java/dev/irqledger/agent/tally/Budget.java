package dev.irqledger.agent.tally;

/** Holds optional work to a hundredth of the time that passes, after a first burst. */
final class Budget {
    private static final long BURST_NS = 250_000_000;
    private static final int ONE_PART_IN = 100;

    private long balanceNs = BURST_NS;
    private long updatedNs = System.nanoTime();

    synchronized boolean allows() {
        long now = System.nanoTime();
        balanceNs = Math.min(BURST_NS, balanceNs + (now - updatedNs) / ONE_PART_IN);
        updatedNs = now;
        return balanceNs > 0;
    }

    synchronized void spentSince(long startNs) {
        balanceNs -= System.nanoTime() - startNs;
    }
}
