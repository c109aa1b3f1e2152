package dev.irqledger.replay;

import dev.irqledger.sim.Absences;

/** One run's way through the times at which a reader was neither reading nor waiting for a CPU. */
final class RecordedAbsences implements Absences {
    /** How long it slept after each datagram. */
    static final int PACE_NS = 0;

    /** How long it was away at a stretch, in how many evenly spaced stretches, and how far into its slot each begins. */
    static final int AWAY_NS = 1;

    static final int STRETCHES = 2;
    static final int OFFSET_NS = 3;
    static final int COLUMNS = 4;

    private final Steps steps;
    private final Series series;
    private int row;

    RecordedAbsences(Steps steps, Series series) {
        this.steps = steps;
        this.series = series;
    }

    @Override
    public long backAtNs(long nowNs, boolean afterDatagram) {
        while (row < series.rows() && steps.endNs(series.step(row)) <= nowNs) {
            row++;
        }
        if (row == series.rows() || nowNs < steps.startNs(series.step(row))) {
            return nowNs;
        }
        int step = series.step(row);
        long stretches = series.get(row, STRETCHES);
        if (stretches == 0) {
            return nowNs + (afterDatagram ? series.get(row, PACE_NS) : 0);
        }
        long slotNs = Math.max(1, steps.lengthNs(step) / stretches);
        long intoNs = (nowNs - steps.startNs(step)) % slotNs - series.get(row, OFFSET_NS);
        return nowNs + (intoNs < 0 ? 0 : Math.max(0, series.get(row, AWAY_NS) - intoNs));
    }
}
