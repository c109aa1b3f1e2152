package dev.irqledger.fuzz;

import dev.irqledger.scenario.Scenario;

/** A scenario is refused, or runs. */
public final class ScenarioTarget {
    private ScenarioTarget() {}

    public static void fuzzerTestOneInput(byte[] data) {
        Outcomes.readOrRefused(
                data, input -> Outcomes.conservesPackets(Scenario.read(input).workload()));
    }
}
