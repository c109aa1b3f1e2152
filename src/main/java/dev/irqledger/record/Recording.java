package dev.irqledger.record;

import dev.irqledger.agent.options.AgentOptions;
import dev.irqledger.agent.options.Endpoint;
import dev.irqledger.report.Terminal;
import dev.irqledger.trace.Rotation;
import dev.irqledger.trace.TraceWriter;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A recorder's run with the outputs that the options ask for. */
public final class Recording {
    private Recording() {}

    /** Records into the options' file, and marks it complete. The other arguments are those of {@link Recorder#run}. */
    public static void write(Recorder recorder, AgentOptions options, @Nullable Duration limit, Runnable onStart) {
        Rotation rotation = new Rotation(options.maxSizeBytes(), options.maxTotalBytes());
        try (TraceWriter trace = new TraceWriter(Path.of(options.file()), rotation)) {
            Endpoint endpoint = options.prometheus();
            if (endpoint == null) {
                recorder.run(trace, limit, onStart);
            } else {
                try (MetricsTap tap = new MetricsTap(trace, endpoint, Recording::warn)) {
                    recorder.run(tap, limit, onStart);
                }
            }
            trace.finish();
        }
    }

    /** The agent discards its recorder's standard error, so this reaches only someone who ran the command. */
    private static void warn(String message) {
        System.err.println(Terminal.warning(message));
    }
}
