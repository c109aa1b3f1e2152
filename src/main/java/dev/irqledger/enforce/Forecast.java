package dev.irqledger.enforce;

import dev.irqledger.agent.options.AgentOptions;
import dev.irqledger.input.BadInputException;
import dev.irqledger.record.Recorder;
import dev.irqledger.record.Target;
import dev.irqledger.replay.Excerpt;
import dev.irqledger.replay.Replay;
import dev.irqledger.replay.Transcriber;
import dev.irqledger.replay.WhatIf;
import dev.irqledger.sim.Comparison;
import dev.irqledger.sim.Lineup;
import dev.irqledger.sim.Policy;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/** What enforcing would change, by a replay of the process's present traffic. */
public final class Forecast {
    private Forecast() {}

    /** Records for a while, in memory. Empty, with a warning that says why, if there is nothing to go by. */
    public static Optional<Comparison> of(Target target, Plan plan, Duration observed, Consumer<String> warnings) {
        Transcriber transcriber = new Transcriber(Excerpt.WHOLE, null, warnings);
        try (Recorder recorder = new Recorder(target, AgentOptions.DEFAULTS)) {
            recorder.run(transcriber, observed, () -> {});
            Replay replay = transcriber.replay("Predicted effect, from a replay of process " + target.pid());
            Policy present = plan.alreadyThreaded() ? Policy.THREADED : replay.recordedPolicy();
            Comparison comparison = replay.plan(new WhatIf()).compare(Lineup.of(present, Policy.ISA));
            if (comparison.runs().get(0).offered() > 0) {
                return Optional.of(comparison);
            }
            warnings.accept("no prediction: no datagram was seen to arrive; try again under load");
        } catch (BadInputException e) {
            warnings.accept("no prediction: " + e.getMessage());
        }
        return Optional.empty();
    }
}
