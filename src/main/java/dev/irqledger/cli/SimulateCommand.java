package dev.irqledger.cli;

import dev.irqledger.capture.Capture;
import dev.irqledger.input.BadInputException;
import dev.irqledger.input.Input;
import dev.irqledger.scenario.Scenario;
import dev.irqledger.sim.Comparison;
import dev.irqledger.sim.Lineup;
import dev.irqledger.sim.Workload;
import dev.irqledger.trace.TraceReader;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "simulate",
        description = "Run a described workload through the simulated kernel, policy beside policy.",
        footer = {
            "",
            "Examples:",
            "  irqledger simulate scenarios/paper-bursty.yaml",
            "  irqledger simulate scenarios/multi-core.yaml --policy linux,isa --predictor recent,oracle",
            "  irqledger simulate scenarios/multi-core.yaml --timeline schedule.json"
        })
final class SimulateCommand implements Runnable {
    @Parameters(paramLabel = "SCENARIO", description = "A YAML file, or - for standard input.")
    private Path file;

    @Option(names = "--seed", paramLabel = "N", description = "Use this seed in place of the scenario's.")
    private @Nullable Long seed;

    @Mixin
    private LineupOptions kernels;

    @Mixin
    private TimelineOptions timeline;

    @Mixin
    private OutputOptions output;

    @Override
    public void run() {
        var results = new ComparisonOutput(output);
        try (Input input = Input.open(file)) {
            if (Capture.recognises(input) || TraceReader.isTrace(file)) {
                throw new BadInputException(
                        input.name() + ": this is a recording, not a scenario; use 'irqledger replay'");
            }
            Scenario scenario = Scenario.read(input);
            Workload workload =
                    seed == null ? scenario.workload() : scenario.workload().seed(seed);
            Lineup lineup = kernels.lineup(scenario.lineup());
            results.announce(workload, lineup);
            timeline.write(workload, lineup, output);
            results.print(new Comparison(input.name(), null, lineup.run(workload), List.of()));
        }
    }
}
