package dev.irqledger.experiment;

import static dev.irqledger.experiment.SimulatedHost.COSTS;
import static dev.irqledger.experiment.SimulatedHost.PLATFORM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class CostFitTest {
    /** An interrupt is over before the sender has its next packet ready. */
    private static final HostCosts QUICK = new HostCosts(0.01, 1_600, 200, 400, 0, 0, 1_500, 1_500, 3_500);

    private final CostFit fit = new CostFit(PLATFORM, SimulatedHost.LENGTH_NS);

    @Test
    void itFindsTheCostsOfAHostWhoseCostsAreKnown() {
        addRound(COSTS);

        assertFound(fit.costs(COSTS.pollNs()));
    }

    @Test
    void oneDisturbedRoundInThreeSpoilsNothing() {
        addRound(COSTS);
        addRound(new HostCosts(0.2, 30_000, 2_000, 3_000, 20_000, 0, 6_000, 9_000, 20_000));
        addRound(COSTS);

        assertFound(fit.costs(COSTS.pollNs()));
    }

    @Test
    void whereBurstsShareNoInterruptsTheSenderIsTimedAgainstABusyReader() {
        for (Trial trial : fit.round()) {
            // Only with the reader at work does every second packet find an interrupt on its way.
            fit.add(trial, sending(trial, trial.load().workMs() > 0 ? 2 : 1));
        }

        HostCosts found = fit.costs(QUICK.pollNs());

        assertThat(found.sendNs()).isEqualTo(QUICK.sendNs());
        assertThat(found.raiseNs()).isEqualTo(QUICK.raiseNs());
    }

    @Test
    void whereNoPatternSharesInterruptsBurstsAreStillPredicted() {
        addRound(QUICK);
        Trial trial = Experiment.BURSTY.trial(Setup.LINUX, 124_900, SimulatedHost.LENGTH_NS);

        Outcome predicted = new Prediction(PLATFORM, fit.costs(QUICK.pollNs())).of(trial);

        Outcome real = SimulatedHost.read(QUICK, trial).outcome();
        assertThat(predicted.task().lostNs()).isCloseTo(real.task().lostNs(), withinPercentage(10));
    }

    @Test
    void itSendsAtOneRateOnly() {
        assertThat(fit.round()).extracting(Trial::ratePps).containsOnly(0, CostFit.RATE_PPS);
    }

    private void addRound(HostCosts costs) {
        fit.round().forEach(trial -> fit.add(trial, SimulatedHost.read(costs, trial)));
    }

    private static Reading sending(Trial trial, int packetsPerInterrupt) {
        Outcome base = SimulatedHost.read(QUICK, trial).outcome();
        long interrupts = base.sent() / packetsPerInterrupt;
        return new Reading(
                new Outcome(base.sent(), base.delivered(), 0, 0, interrupts, 0, base.readerChargedNs(), base.task()),
                base.sent() * QUICK.sendNs() + interrupts * QUICK.raiseNs());
    }

    private static void assertFound(HostCosts found) {
        assertThat(found.idleShare()).isCloseTo(COSTS.idleShare(), withinPercentage(5));
        assertThat(found.entryNs()).isCloseTo(COSTS.entryNs(), withinPercentage(5));
        assertThat(found.packetNs()).isCloseTo(COSTS.packetNs(), withinPercentage(15));
        assertThat(found.latencyNs()).isCloseTo(COSTS.latencyNs(), withinPercentage(15));
        assertThat(found.jitterNs()).isCloseTo(COSTS.jitterNs(), withinPercentage(35));
        assertThat(found.readNs()).isCloseTo(COSTS.readNs(), withinPercentage(10));
        assertThat(found.sendNs()).isCloseTo(COSTS.sendNs(), withinPercentage(5));
        assertThat(found.raiseNs()).isCloseTo(COSTS.raiseNs(), withinPercentage(5));
    }
}
