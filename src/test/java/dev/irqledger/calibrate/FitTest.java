package dev.irqledger.calibrate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.trace.Calibration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A made-up host: 3% is lost anyway, an entry costs 10 us, a run 1.5 us, a packet 0.7 us and a wake-up 5 us. */
class FitTest {
    private static final long SPAN_NS = 100_000_000;
    private static final Window QUIET = new Window(SPAN_NS, 3_000_000, 0, 0, 0, 0);
    private static final List<Window> BUSY = List.of(
            busy(1000, 1000, 0), busy(1000, 1000, 1000), busy(500, 4000, 0), busy(500, 4000, 500), busy(3000, 8000, 0));

    private static Window busy(long interrupts, long packets, long wakeUps) {
        long bottomHalfNs = 1500 * interrupts + 700 * packets + 5000 * wakeUps;
        return new Window(
                SPAN_NS,
                QUIET.lostNs() + 10_000 * interrupts + bottomHalfNs,
                interrupts,
                packets,
                wakeUps,
                bottomHalfNs);
    }

    @Test
    void findsEachCostWhereTheBottomHalfWasTimed() {
        List<Window> loopback = List.of(
                new Window(SPAN_NS, 0, 0, 1000, 0, 900_000),
                new Window(SPAN_NS, 0, 0, 1000, 500, 900_000 + 500 * 3000));

        assertThat(new Fit(BUSY, List.of(QUIET)).timed(loopback))
                .isEqualTo(new Calibration(10_000, 1000, 1500, 700, 5000, 3000, 900, 10));
    }

    @Test
    void untimedTheEntryTakesInTheRunsFixedPart() {
        assertThat(new Fit(BUSY, List.of(QUIET)).untimed())
                .isEqualTo(new Calibration(11_500, 1150, 0, 700, 5000, 0, 0, 10));
    }

    @Test
    void aNoisyMomentWidensTheRangeAndLeavesTheEntry() {
        Window noise = new Window(0, 20_000_000, 0, 0, 0, 0);
        List<Window> busy = new ArrayList<>(BUSY);
        busy.add(BUSY.get(0).plus(noise));
        busy.add(BUSY.get(1).plus(noise));

        Calibration costs = new Fit(busy, List.of(QUIET, QUIET.plus(noise), QUIET)).timed(List.of());

        assertThat(costs.entryNs()).isEqualTo(10_000);
        assertThat(costs.entryErrorNs()).isEqualTo(20_000);
    }

    @Test
    void countsThatMoveTogetherStillExplainTheTime() {
        Calibration costs = new Fit(List.of(busy(1000, 1000, 0), busy(2000, 2000, 0)), List.of(QUIET)).timed(List.of());

        assertThat(costs.runNs() + costs.packetNs()).isEqualTo(2200);
        assertThat(costs.wakeNs()).isZero();
    }

    @Test
    void aControlThatLostMoreGivesNoNegativeCost() {
        Fit fit = new Fit(BUSY, List.of(new Window(SPAN_NS, SPAN_NS, 0, 0, 0, 0)));

        assertThat(fit.timed(List.of()).entryNs()).isZero();
        assertThat(fit.untimed().entryNs()).isZero();
    }
}
