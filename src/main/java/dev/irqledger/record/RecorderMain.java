package dev.irqledger.record;

import dev.irqledger.agent.options.AgentOptions;
import dev.irqledger.trace.TraceReader;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;

/**
 * The process that the agent starts, with the application's pid and the agent's options as arguments. Standard input
 * is its lifeline: that closes when the application ends, however it ends.
 */
public final class RecorderMain {
    /** Ctrl-C reaches the recorder too, and the application's shutdown should still be in the trace. */
    private static final Duration SHUTDOWN_GRACE = Duration.ofSeconds(30);

    private RecorderMain() {}

    public static void main(String[] args) throws IOException {
        Target target = new Target(Long.parseLong(args[0]), true);
        AgentOptions given = AgentOptions.parse(args[1]);
        // This process has the application's own rights, so it may follow the links that the agent followed.
        AgentOptions options = given.withFile(Path.of(given.file()).toRealPath().toString());
        // The guard comes first, so that a signal during start-up still leaves a whole trace.
        try (SignalGuard guard = new SignalGuard(SHUTDOWN_GRACE);
                Recorder recorder = new Recorder(target, options)) {
            guard.stopWith(recorder::stop);
            Thread lifeline = new Thread(() -> stopAtEndOfInput(recorder), "lifeline");
            lifeline.setDaemon(true);
            Recording.write(recorder, options, null, lifeline::start);
        } catch (UncheckedIOException e) {
            // The agent repeats a failure on the application's standard error. Once there is a trace, that tells.
            if (!TraceReader.isTrace(Path.of(options.file()))) {
                throw e;
            }
        }
        SignalGuard.exit(0);
    }

    private static void stopAtEndOfInput(Recorder recorder) {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException broken) {
            // A broken lifeline means what a closed one does.
        }
        recorder.stop();
    }
}
