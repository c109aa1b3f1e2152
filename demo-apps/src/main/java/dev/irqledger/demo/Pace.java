package dev.irqledger.demo;

import java.util.SplittableRandom;

/** When each datagram is due: evenly spaced, or in bursts of geometric size that start at exponential gaps. */
public final class Pace {
    /** A rate that no sender reaches. */
    public static final int FLAT_OUT_PPS = 1_000_000_000;

    /** After a hiccup, the sender makes up for this much lost time at most; more would be a burst. */
    private static final double CATCH_UP_NS = 5e6;

    private final double spacingNs;
    private final double meanBurst;
    private final double burstSpacingNs;
    private final SplittableRandom random;
    private double dueNs;
    private double nextBurstNs;
    private long leftInBurst;

    /** A mean burst of 0 gives even spacing. The same seed gives the same bursts. */
    public Pace(double ratePps, double meanBurst, double burstRatePps, long seed) {
        this.meanBurst = meanBurst;
        spacingNs = 1e9 / ratePps;
        burstSpacingNs = 1e9 / burstRatePps;
        random = new SplittableRandom(seed);
    }

    static Pace of(Options options) {
        return new Pace(
                options.decimal("rate", 1000, 1, FLAT_OUT_PPS),
                options.decimal("burst", 0, 0, 10_000_000),
                options.decimal("burst-rate", FLAT_OUT_PPS, 1, FLAT_OUT_PPS),
                options.integer("seed", 1, 0, Integer.MAX_VALUE));
    }

    /** The time of the next datagram. Both it and the argument count from the start of the run. */
    public long next(long elapsedNs) {
        if (meanBurst < 1) {
            return spaced(spacingNs, elapsedNs);
        }
        if (leftInBurst == 0) {
            leftInBurst = 1 + (long) (exponential() / -Math.log1p(-1 / meanBurst));
            dueNs = Math.max(dueNs, nextBurstNs);
            nextBurstNs += exponential() * meanBurst * spacingNs;
        }
        leftInBurst--;
        return spaced(burstSpacingNs, elapsedNs);
    }

    private long spaced(double stepNs, long elapsedNs) {
        double atNs = Math.max(dueNs, elapsedNs - CATCH_UP_NS);
        dueNs = atNs + stepNs;
        return (long) atNs;
    }

    private double exponential() {
        return -Math.log1p(-random.nextDouble());
    }
}
