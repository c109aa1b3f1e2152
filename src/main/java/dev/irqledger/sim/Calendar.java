package dev.irqledger.sim;

import java.util.Arrays;

/** The next event time of each of a fixed number of sources, as a tournament tree. Ties go to the lower number. */
final class Calendar {
    private final int leaves;
    private final long[] timeNs;
    private final int[] source;

    Calendar(int sources) {
        leaves = sources <= 1 ? 1 : 2 * Integer.highestOneBit(sources - 1);
        timeNs = new long[2 * leaves];
        source = new int[2 * leaves];
        Arrays.fill(timeNs, Simulation.NEVER);
        Arrays.setAll(source, node -> Math.max(0, node - leaves));
    }

    void set(int id, long ns) {
        int node = leaves + id;
        timeNs[node] = ns;
        while (node > 1) {
            int left = node & ~1;
            int winner = timeNs[left] <= timeNs[left + 1] ? left : left + 1;
            node >>= 1;
            timeNs[node] = timeNs[winner];
            source[node] = source[winner];
        }
    }

    long earliestNs() {
        return timeNs[1];
    }

    int earliest() {
        return source[1];
    }
}
