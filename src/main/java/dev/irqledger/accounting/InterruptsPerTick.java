package dev.irqledger.accounting;

/**
 * IA's {@code N}: how many bottom halves fill one clock tick. One bottom half is one packet's receive
 * work, the unit that {@link InterruptAccount} counts in.
 */
public final class InterruptsPerTick {
    /** The paper gives no {@code g}. One eighth is the gain of TCP's round-trip estimate, which has the same form. */
    public static final double DEFAULT_GAIN = 0.125;

    private final long tickNs;
    private final double gain;
    private double smoothed = Double.NaN;

    /** Starts with no estimate. {@code gain} is the paper's {@code g}, the weight of the newest observation. */
    public InterruptsPerTick(long tickNs, double gain) {
        if (tickNs <= 0 || !(gain > 0 && gain < 1)) {
            throw new IllegalArgumentException("IA needs a tick above 0 and 0 < g < 1, not " + tickNs + " and " + gain);
        }
        this.tickNs = tickNs;
        this.gain = gain;
    }

    /** {@code N'(t) = (1 - g) N'(t-1) + g N(t)}. A stretch with no timed bottom half leaves the estimate alone. */
    public void observe(long bottomHalves, long costNs) {
        if (bottomHalves <= 0 || costNs <= 0) {
            return;
        }
        double observed = (double) tickNs * bottomHalves / costNs;
        smoothed = Double.isNaN(smoothed) ? observed : (1 - gain) * smoothed + gain * observed;
    }

    /** Returns {@code N'}, at least 1. Before the first observation it is too large to settle anything. */
    public long value() {
        return Double.isNaN(smoothed) ? Long.MAX_VALUE : Math.max(1, Math.round(smoothed));
    }

    /** Returns what a number of bottom halves, such as an unsettled balance, is worth at the present estimate. */
    public long worthNs(long bottomHalves) {
        return Double.isNaN(smoothed) ? 0 : Math.round((double) bottomHalves * tickNs / smoothed);
    }
}
