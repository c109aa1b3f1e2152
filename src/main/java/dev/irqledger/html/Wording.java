package dev.irqledger.html;

import dev.irqledger.report.Terminal;
import dev.irqledger.units.Figures;

/** Figures and names as they read on a page. */
final class Wording {
    private static final int LONGEST_NAME = 100;

    private Wording() {}

    /** {@code 12.5%} or {@code 40%}. Only nothing is {@code 0%}. */
    static String percent(double share) {
        return share > 0 && share < 0.0005 ? "<0.1%" : Figures.percent(share, 1).replace(".0%", "%");
    }

    static String clipped(String name) {
        return Terminal.abbreviate(name, LONGEST_NAME);
    }

    /** {@code 2026-01-31 09:15:00 UTC}, from ISO 8601. */
    static String instant(String iso) {
        return iso.replaceFirst("^([\\d-]+)T([\\d:]+)(\\.\\d+)?Z$", "$1 $2 UTC");
    }
}
