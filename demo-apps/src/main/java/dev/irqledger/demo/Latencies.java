package dev.irqledger.demo;

import java.util.concurrent.atomic.AtomicLongArray;

/** A histogram of delays with 16 buckets for each power of two, so a percentile is at most 6.25% low. */
final class Latencies {
    private static final int SUB_BITS = 4;
    private static final int SUB_BUCKETS = 1 << SUB_BITS;

    private final AtomicLongArray counts = new AtomicLongArray(Long.SIZE * SUB_BUCKETS);

    void add(long delayNs) {
        long value = Math.max(delayNs, SUB_BUCKETS);
        int shift = Long.SIZE - 1 - SUB_BITS - Long.numberOfLeadingZeros(value);
        counts.incrementAndGet(shift * SUB_BUCKETS + (int) (value >> shift) - SUB_BUCKETS);
    }

    /** Adds the percentiles to the line, and starts afresh. */
    Line takeInto(Line line) {
        long[] atOrBelow = new long[counts.length()];
        long total = 0;
        for (int i = 0; i < atOrBelow.length; i++) {
            total += counts.getAndSet(i, 0);
            atOrBelow[i] = total;
        }
        return line.with("p50Ns", valueAt(atOrBelow, (total + 1) / 2))
                .with("p99Ns", valueAt(atOrBelow, total - total / 100))
                .with("maxNs", valueAt(atOrBelow, total));
    }

    private static long valueAt(long[] atOrBelow, long rank) {
        int bucket = 0;
        while (atOrBelow[bucket] < rank) {
            bucket++;
        }
        return rank == 0 ? 0 : (long) (SUB_BUCKETS + bucket % SUB_BUCKETS) << (bucket / SUB_BUCKETS);
    }
}
