package dev.irqledger.experiment;

import dev.irqledger.sim.Policy;
import java.util.List;
import java.util.stream.Stream;

/** Stands in for the real kernel, with costs that the test knows. */
final class SimulatedHost {
    static final Platform PLATFORM = new Platform("a simulated host", Policy.LINUX, 250, 1000, 212_992);
    static final HostCosts COSTS = new HostCosts(0.02, 12_000, 2_000, 1_000, 15_000, 3_000, 2_500, 4_000, 10_000);
    static final long LENGTH_NS = 500_000_000;

    private SimulatedHost() {}

    static Reading read(HostCosts costs, Trial trial) {
        Outcome outcome = new Prediction(PLATFORM, costs).of(trial);
        long sendingNs = outcome.sent() * costs.sendNs() + outcome.interrupts() * costs.raiseNs();
        return new Reading(outcome, sendingNs);
    }

    /** A run of the lab on a host with {@link #COSTS}, beside a simulator that was told {@code believed}. */
    static LabResult lab(HostCosts believed, Integer... ratesPps) {
        Programme programme = new Programme(List.of(ratesPps), LENGTH_NS, 1);
        Prediction prediction = new Prediction(PLATFORM, believed);
        List<Row> rows = Stream.of(List.of(programme.quiet()), programme.repeated(), programme.single())
                .flatMap(List::stream)
                .map(item -> Row.of(item, List.of(read(COSTS, item.trial()).outcome()), prediction))
                .toList();
        return LabResult.of(prediction, List.of(), new Noise(0, 0), rows);
    }
}
