package dev.irqledger.experiment;

import dev.irqledger.paper.Figure;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The lab's figures. The first five are the paper's, under the same names. */
public enum LabFigure {
    ACCOUNTING_ERROR(Experiment.CONSTANT, Figure.ACCOUNTING_ERROR),
    SCHEDULING_EFFECT(Experiment.CONSTANT, Figure.SCHEDULING_EFFECT),
    RECEPTION_RATE(Experiment.CONSTANT, Figure.RECEPTION_RATE),
    DEADLINE_MISS(Experiment.BURSTY, Figure.DEADLINE_MISS),
    BURSTY_SERVER(Experiment.BURSTY, Figure.BURSTY_SERVER),
    BURSTY_ERROR(Experiment.BURSTY, "Error of the periodic task's charge, under bursts", "%"),
    URGENT_RECEPTION(Experiment.URGENT, "Packets received by a reader above the CPU-bound task", "%"),
    URGENT_DELAY(Experiment.URGENT, "99th percentile of their delay", "ms");

    /** The paper's task works for 100 s, and its tick is 10 ms. */
    private static final double OPTIMAL_TICKS = 10_000;

    private final Experiment experiment;
    private final String title;
    private final String unit;

    LabFigure(Experiment experiment, Figure paper) {
        this(experiment, paper.title(), paper.unit());
    }

    LabFigure(Experiment experiment, String title, String unit) {
        this.experiment = experiment;
        this.title = title;
        this.unit = unit;
    }

    public static List<LabFigure> of(Experiment experiment) {
        return Stream.of(values())
                .filter(figure -> figure.experiment == experiment)
                .toList();
    }

    Experiment experiment() {
        return experiment;
    }

    public String title() {
        return title;
    }

    public String unit() {
        return unit;
    }

    /** {@code quiet} is the same kernel's trial with no traffic. */
    double value(Outcome outcome, Outcome quiet) {
        Outcome.CpuBound task = outcome.task();
        return switch (this) {
            case ACCOUNTING_ERROR, BURSTY_ERROR ->
                100 * (task.chargePerWork() / quiet.task().chargePerWork() - 1);
            case SCHEDULING_EFFECT ->
                OPTIMAL_TICKS * task.timePerWork() / quiet.task().timePerWork();
            case RECEPTION_RATE, BURSTY_SERVER, URGENT_RECEPTION -> outcome.percentOfSent(outcome.delivered());
            case DEADLINE_MISS -> 100.0 * task.missed() / Math.max(1, task.deadlines());
            case URGENT_DELAY -> outcome.delayP99Ns() / 1e6;
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
