package dev.irqledger.cli;

import dev.irqledger.input.BadInputException;
import dev.irqledger.scheduling.Predictor;
import dev.irqledger.sim.Lineup;
import dev.irqledger.sim.Policy;
import dev.irqledger.units.Choices;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The kernels that {@code simulate} and {@code replay} compare. */
final class LineupOptions {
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
        return OptionValue.parsed(
                "--" + what,
                () -> names.stream()
                        .map(name -> Choices.pick(what, name, List.of(all)))
                        .toList());
    }
}
