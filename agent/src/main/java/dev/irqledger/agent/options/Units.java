package dev.irqledger.agent.options;

import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** Durations and sizes as users write them: a number, which may have a fraction, and a unit. */
public final class Units {
    private static final List<Unit> NANOSECONDS = List.of(
            new Unit("d", 86_400_000_000_000L),
            new Unit("h", 3_600_000_000_000L),
            new Unit("m", 60_000_000_000L),
            new Unit("s", 1_000_000_000L),
            new Unit("ms", 1_000_000L),
            new Unit("us", 1_000L),
            new Unit("ns", 1L));
    private static final List<Unit> BYTES =
            List.of(new Unit("g", 1L << 30), new Unit("m", 1L << 20), new Unit("k", 1L << 10), new Unit("", 1L));
    private static final int MAX_FRACTION_DIGITS = 4;

    private record Unit(String suffix, long factor) {}

    private Units() {}

    /** Parses {@code 100ms}, {@code 1.5s}, {@code 5m}, {@code 1h} and the like. */
    public static Duration parseDuration(String text) {
        return Duration.ofNanos(parse(text, NANOSECONDS, "a duration; write it as 100ms, 2s, 5m or 1h"));
    }

    /** Parses a number of bytes, such as {@code 4096}, {@code 512k}, {@code 64m} or {@code 2g}. */
    public static long parseSize(String text) {
        return parse(text, BYTES, "a size; write it as 512k, 64m or 2g");
    }

    /** The inverse of {@link #parseDuration}, in the largest unit that is exact. */
    public static String formatDuration(Duration duration) {
        return format(duration.toNanos(), NANOSECONDS);
    }

    /** The inverse of {@link #parseSize}, in the largest unit that is exact. */
    public static String formatSize(long bytes) {
        return format(bytes, BYTES);
    }

    private static long parse(String text, List<Unit> units, String expected) {
        String lower = text.strip().toLowerCase(Locale.ROOT);
        int wholeEnd = skipDigits(lower, 0);
        boolean hasPoint = lower.startsWith(".", wholeEnd);
        int end = hasPoint ? skipDigits(lower, wholeEnd + 1) : wholeEnd;
        String fraction = hasPoint ? lower.substring(wholeEnd + 1, end) : "0";
        for (Unit unit : units) {
            if (wholeEnd > 0
                    && !fraction.isEmpty()
                    && fraction.length() <= MAX_FRACTION_DIGITS
                    && lower.substring(end).equals(unit.suffix())) {
                try {
                    long whole = Math.multiplyExact(Long.parseLong(lower, 0, wholeEnd, 10), unit.factor());
                    long part = Long.parseLong(fraction) * unit.factor() / (long) Math.pow(10, fraction.length());
                    return Math.addExact(whole, part);
                } catch (ArithmeticException | NumberFormatException e) {
                    throw new IllegalArgumentException("'" + text + "' is too large for " + expected, e);
                }
            }
        }
        throw new IllegalArgumentException("'" + text + "' is not " + expected);
    }

    private static int skipDigits(String text, int from) {
        int at = from;
        while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
            at++;
        }
        return at;
    }

    private static String format(long value, List<Unit> units) {
        int index = 0;
        while (value % units.get(index).factor() != 0) {
            index++;
        }
        return (value / units.get(index).factor()) + units.get(index).suffix();
    }
}
