package dev.irqledger.cli;

import dev.irqledger.input.BadInputException;
import dev.irqledger.input.FileProblem;
import dev.irqledger.report.Timeline;
import dev.irqledger.sim.Lineup;
import dev.irqledger.sim.Workload;
import dev.irqledger.units.Figures;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which part of a simulated schedule is written as a timeline, and where. */
final class TimelineOptions {
    @Option(
            names = "--timeline",
            paramLabel = "FILE",
            description = "Also write the schedule as JSON that Perfetto opens.")
    private @Nullable Path file;

    @Option(names = "--timeline-from", paramLabel = "TIME", description = "Where the timeline starts (default 0s).")
    private Duration timelineFrom = Duration.ZERO;

    @Option(names = "--timeline-length", paramLabel = "TIME", description = "How much the timeline shows (default 1s).")
    private Duration timelineLength = Duration.ofSeconds(1);

    /** Writes the timeline, if one is asked for. */
    void write(Workload workload, Lineup lineup, OutputOptions output) {
        if (file == null) {
            return;
        }
        long fromNs = timelineFrom.toNanos();
        long lengthNs = Math.min(timelineLength.toNanos(), workload.durationNs());
        if (fromNs >= workload.durationNs()) {
            throw new BadInputException(
                    "--timeline-from: the run ends after " + Figures.duration(workload.durationNs()));
        }
        output.checkTarget(file);
        try (OutputStream out = Files.newOutputStream(file)) {
            if (!Timeline.write(out, workload, lineup, fromNs, fromNs + lengthNs)) {
                output.warn(file + ": the timeline is full and ends early; move on with --timeline-from");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(file + ": " + FileProblem.describe(e), e);
        }
    }
}
