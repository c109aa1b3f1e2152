package dev.irqledger.replay;

import dev.irqledger.capture.Capture;
import dev.irqledger.input.BadInputException;
import dev.irqledger.input.Input;
import dev.irqledger.sim.Policy;
import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.TraceReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A recording that has been read once and can be replayed any number of times. Nothing here sends a packet.
 *
 * <pre>{@code
 * Replay replay = Replay.read(List.of(trace), Excerpt.WHOLE, null, System.err::println);
 * Comparison doubled = replay.plan(new WhatIf().rateScale(2)).compare(Lineup.of(Policy.LINUX, Policy.ISA));
 * }</pre>
 */
public sealed interface Replay permits TraceReplay, CaptureReplay {
    /** Reads the parts of one trace, or one capture. {@code calibration} takes the place of a trace's own. */
    static Replay read(
            List<Path> files, Excerpt excerpt, @Nullable Calibration calibration, Consumer<String> warnings) {
        return read(files, excerpt, Set.of(), calibration, warnings);
    }

    /** The same, but of a capture only the datagrams for {@code ports} are kept, if any are named. */
    static Replay read(
            List<Path> files,
            Excerpt excerpt,
            Set<Integer> ports,
            @Nullable Calibration calibration,
            Consumer<String> warnings) {
        if (files.size() == 1) {
            try (Input input = Input.open(files.get(0))) {
                return read(input, excerpt, ports, calibration, warnings);
            }
        }
        files.stream().filter(Files::isRegularFile).forEach(Replay::refuseCapture);
        refusePorts(ports);
        var transcriber = new Transcriber(excerpt, calibration, warnings);
        TraceReader.read(files, transcriber);
        return transcriber.replay(files.get(0) + " and " + (files.size() - 1) + " more");
    }

    /** The same, from one input that is already open. */
    static Replay read(
            Input input,
            Excerpt excerpt,
            Set<Integer> ports,
            @Nullable Calibration calibration,
            Consumer<String> warnings) {
        if (Capture.recognises(input)) {
            Capture capture = Capture.read(input, port -> ports.isEmpty() || ports.contains(port), warnings);
            return new CaptureReplay(input.name(), capture, excerpt, calibration);
        }
        refusePorts(ports);
        var transcriber = new Transcriber(excerpt, calibration, warnings);
        TraceReader.read(input, transcriber);
        return transcriber.replay(input.name());
    }

    private static void refuseCapture(Path file) {
        try (Input input = Input.open(file)) {
            if (Capture.recognises(input)) {
                throw new BadInputException(file + ": replay takes one capture at a time; mergecap joins several");
            }
        }
    }

    private static void refusePorts(Set<Integer> ports) {
        if (!ports.isEmpty()) {
            throw new BadInputException("--port applies only to a single capture, not to a trace");
        }
    }

    /** Returns the policy that is closest to the recorded kernel. */
    Policy recordedPolicy();

    /** Builds the workload. A what-if that names no thread or socket of the recording is bad input. */
    Plan plan(WhatIf whatIf);
}
