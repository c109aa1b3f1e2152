package dev.irqledger.sim;

import java.util.Arrays;

/**
 * The next event time of each of a fixed number of sources, as a tournament tree. Ties go to the lower number. An entry
 * holds its time and its source in one {@code long}, so that a match takes no branch, which would be mispredicted.
 */
final class Calendar {
    private static final int SOURCE_BITS = 16;
    private static final int MOST_SOURCES = 1 << SOURCE_BITS;

    /** Beyond the end of the longest run. Every later time is kept as this one. */
    private static final long LATEST_NS = Long.MAX_VALUE >> SOURCE_BITS;

    private final int leaves;
    private final long[] entries;
    private long first = Long.MAX_VALUE;

    Calendar(int sources) {
        if (sources > MOST_SOURCES) {
            throw new IllegalArgumentException(
                    "a workload has at most " + MOST_SOURCES + " streams, and as many timers");
        }
        leaves = sources <= 1 ? 1 : 2 * Integer.highestOneBit(sources - 1);
        entries = new long[2 * leaves];
        Arrays.fill(entries, Long.MAX_VALUE);
    }

    void set(int source, long ns) {
        long winner = Math.min(ns, LATEST_NS) << SOURCE_BITS | source;
        for (int node = leaves + source; node > 1; node >>= 1) {
            entries[node] = winner;
            long lead = entries[node ^ 1] - winner;
            winner += lead & (lead >> (Long.SIZE - 1));
        }
        first = winner;
    }

    long earliestNs() {
        return first >> SOURCE_BITS;
    }

    int earliest() {
        return (int) first & (MOST_SOURCES - 1);
    }
}
