package dev.irqledger.html;

import dev.irqledger.units.Figures;

/** Figures as they read in a sentence. */
final class Wording {
    private Wording() {}

    /** {@code 12.5%} or {@code 40%}. Only nothing is {@code 0%}. */
    static String percent(double share) {
        return share > 0 && share < 0.0005
                ? "<0.1%"
                : Figures.percent(share, 1).replace(".0%", "%");
    }

    /** {@code 2026-01-31 09:15:00 UTC}, from ISO 8601. */
    static String instant(String iso) {
        return iso.replaceFirst("^([\\d-]+)T([\\d:]+)(\\.\\d+)?Z$", "$1 $2 UTC");
    }
}
