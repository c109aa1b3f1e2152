package dev.irqledger.units;

import java.util.Locale;

/** Formats figures. Those for table cells carry no unit, which belongs in the column's head. */
public final class Figures {
    private Figures() {}

    /** {@code 1,234,567}. */
    public static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    /** {@code 1,234.5}, with the given number of decimals. */
    public static String decimal(double value, int decimals) {
        return String.format(Locale.ROOT, "%,." + decimals + "f", value);
    }

    /** Milliseconds with one decimal and no unit. */
    public static String millis(long ns) {
        return decimal(ns / 1e6, 1);
    }

    /** A time in the unit that suits it, for a sentence: {@code 850 ns}, {@code 12.5 us}, {@code 3.2 s}. */
    public static String duration(long ns) {
        long size = Math.abs(ns);
        if (size < 1_000) {
            return ns + " ns";
        } else if (size < 1_000_000) {
            return decimal(ns / 1e3, 1) + " us";
        } else if (size < 1_000_000_000) {
            return millis(ns) + " ms";
        } else if (size < 1_000_000_000_000L) {
            return decimal(ns / 1e9, 2) + " s";
        }
        return size < 7_200_000_000_000L ? decimal(ns / 60e9, 1) + " min" : decimal(ns / 3600e9, 1) + " h";
    }

    /** {@code 12.5%}; a share of nothing is {@code -}. */
    public static String percent(double part, double whole) {
        return whole == 0 ? "-" : decimal(100 * part / whole, 1) + "%";
    }
}
