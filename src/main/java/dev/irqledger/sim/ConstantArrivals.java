package dev.irqledger.sim;

import java.util.function.LongSupplier;

/**
 * Evenly spaced packets. A real sender's clock is not locked to the receiver's, and if this one were, every tick would
 * fall at the same point of a packet's handling. So the phase starts at random and wanders to and fro within one gap.
 */
record ConstantArrivals(double ratePps) implements Arrivals {
    /** The time to wander across one gap: some 100 ppm at 10,000 packets a second, and no multiple of a tick. */
    private static final double WANDER_NS = 809_017_000;

    /** At low rates, this keeps each gap within 1% of the mean. */
    private static final double LARGEST_STEP = 0.01;

    @Override
    public LongSupplier open(Dice dice) {
        if (ratePps == 0) {
            return () -> Simulation.NEVER;
        }
        double gapNs = 1e9 / ratePps;
        return new LongSupplier() {
            private double phase = dice.fraction();
            private double step = Math.min(LARGEST_STEP, gapNs / WANDER_NS);
            private long sent;

            @Override
            public long getAsLong() {
                if (phase + step >= 1 || phase + step < 0) {
                    step = -step;
                }
                phase += step;
                return (long) ((sent++ + phase) * gapNs);
            }
        };
    }

    @Override
    public double expectedPackets(long durationNs) {
        return ratePps * durationNs / 1e9;
    }
}
