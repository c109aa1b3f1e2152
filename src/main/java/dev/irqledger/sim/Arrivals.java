package dev.irqledger.sim;

import java.util.function.LongSupplier;

/** When the packets of one stream reach the device. */
public interface Arrivals {
    /** Starts from the first packet. Times never go back; {@link Simulation#NEVER} follows the last. */
    LongSupplier open(Dice dice);

    /** Returns about how many packets come in a time. */
    double expectedPackets(long durationNs);

    /** Returns evenly spaced packets. */
    static Arrivals constant(double ratePps) {
        return new ConstantArrivals(ratePps);
    }

    /** Returns packets with exponential gaps. */
    static Arrivals poisson(double ratePps) {
        return new BurstyArrivals(ratePps, 1, Double.POSITIVE_INFINITY);
    }

    /** Returns bursts of geometric size sent at {@code peakPps}, with exponential gaps that make the mean rate. */
    static Arrivals bursty(double ratePps, double meanBurst, double peakPps) {
        return new BurstyArrivals(ratePps, meanBurst, peakPps);
    }
}
