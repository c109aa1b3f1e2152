package dev.irqledger.sim;

import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Random numbers that are the same for one seed on every JDK and processor. */
public final class Dice {
    private static final int TABLE_BITS = 10;
    private static final double LN_2 = StrictMath.log(2);
    // Math.log may differ in its last bit between processors, and StrictMath.log is a native call on Java 17.
    private static final double[] LOG_MANTISSA = IntStream.rangeClosed(0, 1 << TABLE_BITS)
            .mapToDouble(i -> StrictMath.log1p((double) i / (1 << TABLE_BITS)))
            .toArray();

    private final SplittableRandom random;

    Dice(long seed) {
        random = new SplittableRandom(seed);
    }

    /** Returns a number above 0 and below 1. */
    public double fraction() {
        return ((random.nextLong() >>> 12) + 0.5) * 0x1p-52;
    }

    /** Returns an exponentially distributed number above 0 with mean 1. */
    public double exponential() {
        double uniform = fraction();
        long mantissa = Double.doubleToRawLongBits(uniform) << 12;
        int cell = (int) (mantissa >>> (Long.SIZE - TABLE_BITS));
        double within = (mantissa << TABLE_BITS >>> 11) * 0x1p-53;
        double log = LOG_MANTISSA[cell] + within * (LOG_MANTISSA[cell + 1] - LOG_MANTISSA[cell]);
        return Math.max(Double.MIN_NORMAL, -Math.getExponent(uniform) * LN_2 - log);
    }

    int below(int bound) {
        return (int) (((random.nextLong() >>> 32) * bound) >>> 32);
    }

    /** Returns dice of their own for one stream, so that adding a stream leaves those before it as they were. */
    Dice split() {
        return new Dice(random.nextLong());
    }
}
