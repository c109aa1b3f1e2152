package dev.irqledger.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.input.BadInputException;
import dev.irqledger.input.Input;
import dev.irqledger.replay.Excerpt;
import dev.irqledger.replay.Replay;
import dev.irqledger.replay.WhatIf;
import dev.irqledger.scheduling.Predictor;
import dev.irqledger.sim.Policy;
import dev.irqledger.sim.Run;
import dev.irqledger.sim.Simulation;
import dev.irqledger.sim.Workload;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** What may come of any bytes that a user gives as a file. */
final class Outcomes {
    private static final String FILE = "fuzzed";

    /** Keeps one input to about a millisecond. */
    private static final double MOST_EVENTS = 1_000;

    private Outcomes() {}

    /** The one failure allowed is a refusal that names the file. */
    static void readOrRefused(byte[] data, Consumer<Input> reader) {
        try (Input input = Input.of(FILE, new ByteArrayInputStream(data))) {
            reader.accept(input);
        } catch (BadInputException refusal) {
            assertThat(refusal).hasMessageStartingWith(FILE);
        }
    }

    static void replays(Input input) {
        Replay replay = Replay.read(input, Excerpt.WHOLE, Set.of(), null, warning -> {});
        conservesPackets(replay.plan(new WhatIf()).workload());
    }

    /** Runs the start of a workload under each of the three ways to run a bottom half. */
    static void conservesPackets(Workload workload) {
        long untilNs = (long) (workload.durationNs() * Math.min(1, MOST_EVENTS / workload.expectedEvents()));
        for (Policy policy : List.of(Policy.LINUX, Policy.THREADED, Policy.ISA)) {
            var simulation = new Simulation(workload, policy, Predictor.RECENT, null);
            simulation.runUntil(untilNs);
            Run run = simulation.result();
            assertThat(run.offered()).isEqualTo(run.delivered() + run.dropped() + run.queued());
        }
    }
}
