package dev.irqledger.cli;

import dev.irqledger.agent.options.Units;
import dev.irqledger.html.ComparisonPage;
import dev.irqledger.input.BadInputException;
import dev.irqledger.input.FileProblem;
import dev.irqledger.report.ComparisonData;
import dev.irqledger.report.ComparisonText;
import dev.irqledger.report.Timeline;
import dev.irqledger.scheduling.Predictor;
import dev.irqledger.sim.Comparison;
import dev.irqledger.sim.Lineup;
import dev.irqledger.sim.Policy;
import dev.irqledger.sim.Workload;
import dev.irqledger.units.Choices;
import dev.irqledger.units.Figures;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code simulate} and {@code replay} share: the kernels to compare, the timeline and the printing. */
final class SimulationOptions {
    /** A few seconds' work. */
    private static final double EVENTS_WORTH_A_NOTICE = 5e7;

    @Option(
            names = "--policy",
            split = ",",
            paramLabel = "NAME",
            description = "Kernels to compare: linux-2.6, linux-4.9, linux, linux-irqtime, threaded, ia, isa.")
    private @Nullable List<String> policies;

    @Option(
            names = "--predictor",
            split = ",",
            paramLabel = "NAME",
            description = "Run isa with each of these: highest-waiter (default), recent, oracle.")
    private @Nullable List<String> predictors;

    @Option(
            names = "--timeline",
            paramLabel = "FILE",
            description = "Also write the schedule as JSON that Perfetto opens.")
    private @Nullable Path timeline;

    @Option(names = "--timeline-from", paramLabel = "TIME", description = "Where the timeline starts (default 0s).")
    private String timelineFrom = "0s";

    @Option(names = "--timeline-length", paramLabel = "TIME", description = "How much the timeline shows (default 1s).")
    private String timelineLength = "1s";

    /** Reads an option's value, and names the option if that fails. */
    static <T> T parsed(String option, Supplier<T> parser) {
        try {
            return parser.get();
        } catch (IllegalArgumentException e) {
            throw new BadInputException(option + ": " + e.getMessage(), e);
        }
    }

    static long timeNs(String option, String text) {
        return parsed(option, () -> Units.parseDuration(text).toNanos());
    }

    /** The kernels that the options name, or else the given ones. */
    Lineup lineup(Lineup otherwise) {
        var lineup = new Lineup(
                chosen("policy", policies, Policy.values(), otherwise.policies()),
                chosen("predictor", predictors, Predictor.values(), otherwise.predictors()));
        if (predictors != null && !lineup.policies().contains(Policy.ISA)) {
            throw new BadInputException("--predictor applies only to isa; add that to --policy");
        }
        return lineup;
    }

    private static <T> List<T> chosen(String what, @Nullable List<String> names, T[] all, List<T> otherwise) {
        if (names == null || names.isEmpty()) {
            return otherwise;
        }
        return parsed(
                "--" + what,
                () -> names.stream()
                        .map(name -> Choices.pick(what, name, List.of(all)))
                        .toList());
    }

    /** Writes the timeline if one is asked for, and announces a long run. */
    void prepare(Workload workload, Lineup lineup, OutputOptions output) {
        if (workload.expectedEvents() * lineup.entries().size() > EVENTS_WORTH_A_NOTICE) {
            output.progress("Simulating about " + Figures.count((long) workload.expectedEvents())
                    + " packets, jobs and ticks for each policy...");
        }
        if (timeline != null) {
            writeTimeline(timeline, workload, lineup, output);
        }
    }

    private void writeTimeline(Path file, Workload workload, Lineup lineup, OutputOptions output) {
        long fromNs = timeNs("--timeline-from", timelineFrom);
        long lengthNs = Math.min(timeNs("--timeline-length", timelineLength), workload.durationNs());
        if (fromNs >= workload.durationNs()) {
            throw new BadInputException(
                    "--timeline-from: the run ends after " + Figures.duration(workload.durationNs()));
        }
        OutputOptions.checkWritable(file);
        try (OutputStream out = Files.newOutputStream(file)) {
            if (!Timeline.write(out, workload, lineup, fromNs, fromNs + lengthNs)) {
                output.warn(file + ": the timeline is full and ends early; move on with --timeline-from");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(file + ": " + FileProblem.describe(e), e);
        }
    }

    static Format format(OutputOptions output) {
        return output.format(Format.TEXT, Format.JSON, Format.CSV, Format.HTML);
    }

    static String render(Comparison comparison, Format format) {
        return switch (format) {
            case JSON -> ComparisonData.json(comparison);
            case CSV -> ComparisonData.csv(comparison);
            case HTML -> ComparisonPage.of(comparison);
            default -> ComparisonText.of(comparison);
        };
    }
}
