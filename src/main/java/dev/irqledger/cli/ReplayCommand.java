package dev.irqledger.cli;

import dev.irqledger.input.BadInputException;
import dev.irqledger.replay.Excerpt;
import dev.irqledger.replay.Plan;
import dev.irqledger.replay.Replay;
import dev.irqledger.replay.WhatIf;
import dev.irqledger.sim.Lineup;
import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.CalibrationFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "replay",
        abbreviateSynopsis = true,
        description = "Run a trace or a capture through the simulated kernel, policy beside policy. Sends no packet.",
        footer = {
            "",
            "Examples:",
            "  irqledger replay run.jsonl",
            "  irqledger replay run.jsonl --policy linux,isa --rate-scale 2",
            "  irqledger replay run.jsonl --priority reader=fifo:60 --buffer 9000=8m",
            "  irqledger replay dns.pcap --port 53 --spinner fifo:50"
        })
final class ReplayCommand implements Runnable {
    @Parameters(
            paramLabel = "TRACE|CAPTURE",
            arity = "1..*",
            description = "A trace or its parts, a pcap or pcapng file, or - for standard input.")
    private List<Path> files;

    @Option(names = "--from", paramLabel = "TIME", description = "Skip this much of the recording.")
    private Duration from = Duration.ZERO;

    @Option(names = "--duration", paramLabel = "TIME", description = "Replay only this much.")
    private @Nullable Duration duration;

    @Option(names = "--port", split = ",", paramLabel = "PORT", description = "Of a capture, replay only these ports.")
    private Set<Integer> ports = new HashSet<>();

    @Option(
            names = "--calibration",
            paramLabel = "FILE",
            description = "Receive costs from 'irqledger calibrate', in place of the trace's own.")
    private @Nullable Path calibration;

    @Mixin
    private WhatIfOptions changes;

    @Mixin
    private LineupOptions kernels;

    @Mixin
    private TimelineOptions timeline;

    @Mixin
    private OutputOptions output;

    @Override
    public void run() {
        var results = new ComparisonOutput(output);
        Lineup lineup = kernels.lineup(Lineup.ALL);
        WhatIf whatIf = changes.whatIf();
        Calibration costs =
                calibration == null ? null : CalibrationFile.read(calibration).costs();
        Plan plan = Replay.read(files, excerpt(), ports, costs, output::warn).plan(whatIf);
        results.announce(plan.workload(), lineup);
        timeline.write(plan.workload(), lineup, output);
        results.print(plan.compare(lineup));
    }

    private Excerpt excerpt() {
        long fromNs = from.toNanos();
        long lengthNs = duration == null ? Long.MAX_VALUE : duration.toNanos();
        if (lengthNs == 0) {
            throw new BadInputException("--duration must be above 0");
        }
        return new Excerpt(fromNs, fromNs + Math.min(lengthNs, Long.MAX_VALUE - fromNs));
    }
}
