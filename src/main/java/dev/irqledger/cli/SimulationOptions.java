package dev.irqledger.cli;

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
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What {@code simulate} and {@code replay} share: the kernels to compare, the timeline and the printing. */
final class SimulationOptions {
    /** A few seconds' work. */
    private static final double EVENTS_WORTH_A_NOTICE = 5e7;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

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
    private Duration timelineFrom = Duration.ZERO;

    @Option(names = "--timeline-length", paramLabel = "TIME", description = "How much the timeline shows (default 1s).")
    private Duration timelineLength = Duration.ofSeconds(1);

    /** Reads an option's value, and names the option if that fails. */
    static <T> T parsed(String option, Supplier<T> parser) {
        try {
            return parser.get();
        } catch (IllegalArgumentException e) {
            throw new BadInputException(option + ": " + e.getMessage(), e);
        }
    }

    /** Refuses a result or a timeline that would take the place of an input. */
    void protect(List<Path> inputs) {
        for (Path target : Stream.of(timeline, command.findOption("-o").<Path>getValue())
                .filter(Objects::nonNull)
                .toList()) {
            if (inputs.stream().anyMatch(input -> sameFile(input, target))) {
                throw new BadInputException(
                        target + ": this is the input, which is never overwritten; choose another name");
            }
        }
    }

    private static boolean sameFile(Path input, Path target) {
        try {
            return Files.isRegularFile(input) && Files.isSameFile(input, target);
        } catch (IOException e) {
            return false; // the target does not exist yet
        }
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
        long fromNs = timelineFrom.toNanos();
        long lengthNs = Math.min(timelineLength.toNanos(), workload.durationNs());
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
