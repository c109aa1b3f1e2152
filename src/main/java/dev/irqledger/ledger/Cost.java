package dev.irqledger.ledger;

/**
 * An amount of receive work.
 *
 * @param bottomHalfNs the quantity that the paper accounts for
 * @param entryNs entering and leaving interrupts, which no timer inside the kernel sees
 * @param errorNs how far {@link #totalNs()} may be off, either way
 * @param packets fractional, as an estimate shares packets out
 */
public record Cost(long bottomHalfNs, long topHalfNs, long entryNs, long errorNs, double packets) {
    public static final Cost ZERO = new Cost(0, 0, 0, 0, 0);

    public long totalNs() {
        return bottomHalfNs + topHalfNs + entryNs;
    }

    /** Throws {@link ArithmeticException} if the sum passes 292 years. */
    public Cost plus(Cost other) {
        Math.addExact(totalNs(), other.totalNs());
        return new Cost(
                bottomHalfNs + other.bottomHalfNs,
                topHalfNs + other.topHalfNs,
                entryNs + other.entryNs,
                Math.addExact(errorNs, other.errorNs),
                packets + other.packets);
    }

    /** The part between two fractions. Slices that run from 0 to 1 add up to the whole, to the nanosecond. */
    Cost slice(double from, double to) {
        return new Cost(
                slice(bottomHalfNs, from, to),
                slice(topHalfNs, from, to),
                slice(entryNs, from, to),
                slice(errorNs, from, to),
                packets * (to - from));
    }

    private static long slice(long ns, double from, double to) {
        return upTo(ns, to) - upTo(ns, from);
    }

    private static long upTo(long ns, double fraction) {
        return fraction >= 1 ? ns : Math.min(ns, Math.round(ns * fraction));
    }
}
