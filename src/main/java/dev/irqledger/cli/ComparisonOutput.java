package dev.irqledger.cli;

import dev.irqledger.html.ComparisonPage;
import dev.irqledger.report.ComparisonData;
import dev.irqledger.report.ComparisonText;
import dev.irqledger.sim.Comparison;
import dev.irqledger.sim.Lineup;
import dev.irqledger.sim.Workload;
import dev.irqledger.units.Figures;

/** What {@code simulate} and {@code replay} print. */
final class ComparisonOutput {
    /** A few seconds' work. */
    private static final double EVENTS_WORTH_A_NOTICE = 5e7;

    private final OutputOptions output;
    private final Format format;

    /** Refuses a wrong format or path, so make it before the work. */
    ComparisonOutput(OutputOptions output) {
        this.output = output;
        format = output.format(Format.TEXT, Format.JSON, Format.CSV, Format.HTML);
    }

    /** Says that a long run is about to begin. */
    void announce(Workload workload, Lineup lineup) {
        if (workload.expectedEvents() * lineup.entries().size() > EVENTS_WORTH_A_NOTICE) {
            output.progress("Simulating about " + Figures.count((long) workload.expectedEvents())
                    + " packets, jobs and ticks for each policy...");
        }
    }

    void print(Comparison comparison) {
        output.print(
                switch (format) {
                    case JSON -> ComparisonData.json(comparison);
                    case CSV -> ComparisonData.csv(comparison);
                    case HTML -> ComparisonPage.of(comparison);
                    default -> ComparisonText.of(comparison);
                });
    }
}
