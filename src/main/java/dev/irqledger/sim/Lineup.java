package dev.irqledger.sim;

import dev.irqledger.scheduling.Predictor;
import java.util.List;
import java.util.stream.Stream;

/** The kernels to compare: each policy once, and ISA once for each predictor. */
public record Lineup(List<Policy> policies, List<Predictor> predictors) {
    /** Every policy, with the paper's predictor. */
    public static final Lineup ALL = of(Policy.values());

    /** One kernel of a lineup. */
    public record Entry(Policy policy, Predictor predictor) {}

    /** Returns these policies, with the paper's predictor. */
    public static Lineup of(Policy... policies) {
        return new Lineup(List.of(policies), List.of(Predictor.HIGHEST_WAITER));
    }

    /** Returns the kernels in order, each once. */
    public List<Entry> entries() {
        return policies.stream()
                .flatMap(policy -> (policy == Policy.ISA ? predictors.stream() : Stream.of(Predictor.HIGHEST_WAITER))
                        .map(predictor -> new Entry(policy, predictor)))
                .distinct()
                .toList();
    }

    /** Runs the workload under each kernel, one after another, so that memory is that of one run. */
    public List<Run> run(Workload workload) {
        return entries().stream()
                .map(entry -> workload.run(entry.policy(), entry.predictor()))
                .toList();
    }
}
