package dev.irqledger.html;

/** The unit of an axis of time. */
record TimeScale(String unit, double unitNs) {
    /** The unit that suits the longest time on the axis. */
    static TimeScale of(long longestNs) {
        if (longestNs >= 3_600_000_000_000L) {
            return new TimeScale("h", 3_600e9);
        } else if (longestNs >= 1_000_000_000) {
            return new TimeScale("s", 1e9);
        }
        return longestNs >= 1_000_000 ? new TimeScale("ms", 1e6) : new TimeScale("us", 1e3);
    }

    String axis(String quantity) {
        return quantity + " (" + unit + ")";
    }

    Bars.Part part(Bars.Fill fill, String name, long ns) {
        return new Bars.Part(fill, name, ns / unitNs);
    }
}
