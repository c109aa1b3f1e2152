package dev.irqledger.experiment;

import static dev.irqledger.experiment.SimulatedHost.COSTS;
import static dev.irqledger.experiment.SimulatedHost.PLATFORM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class CostFitTest {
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
    void itSendsAtOneRateOnly() {
        assertThat(fit.round()).extracting(Trial::ratePps).containsOnly(0, CostFit.RATE_PPS);
    }

    private void addRound(HostCosts costs) {
        fit.round().forEach(trial -> fit.add(trial, SimulatedHost.read(costs, trial)));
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
