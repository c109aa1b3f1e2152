package dev.irqledger.sim;

import java.util.function.LongSupplier;

/** Bursts of geometric size with exponential gaps. Bursts of one packet at an infinite peak rate are Poisson. */
record BurstyArrivals(double ratePps, double meanBurst, double peakPps) implements Arrivals {
    BurstyArrivals {
        if (meanBurst < 1 || peakPps < ratePps) {
            throw new IllegalArgumentException("a burst has at least one packet, sent no slower than the mean rate");
        }
    }

    @Override
    public LongSupplier open(Dice dice) {
        if (ratePps == 0) {
            return () -> Simulation.NEVER;
        }
        double spacingNs = 1e9 / peakPps;
        double meanGapNs = meanBurst * (1e9 / ratePps - spacingNs);
        double sizeScale = -1 / StrictMath.log1p(-1 / meanBurst);
        return new LongSupplier() {
            private double timeNs;
            private long leftInBurst;

            @Override
            public long getAsLong() {
                if (leftInBurst == 0) {
                    timeNs += meanGapNs * dice.exponential();
                    leftInBurst = meanBurst == 1 ? 1 : 1 + (long) (sizeScale * dice.exponential());
                }
                leftInBurst--;
                timeNs += spacingNs;
                return (long) timeNs;
            }
        };
    }

    @Override
    public double expectedPackets(long durationNs) {
        return ratePps * durationNs / 1e9;
    }
}
