package dev.irqledger.scenario;

import dev.irqledger.input.Input;
import dev.irqledger.sim.Lineup;
import dev.irqledger.sim.Workload;

/** A workload, and the kernels that its file asks to compare. */
public record Scenario(Workload workload, Lineup lineup) {
    /** The newest format read. A file with no {@code version} is of format 1. */
    public static final int VERSION = 1;

    /** Reads a scenario, or throws a {@link dev.irqledger.input.BadInputException} that names the line. */
    public static Scenario read(Input input) {
        return new ScenarioReader(YamlFile.read(input)).read();
    }
}
