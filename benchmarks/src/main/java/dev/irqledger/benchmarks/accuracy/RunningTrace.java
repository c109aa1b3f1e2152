package dev.irqledger.benchmarks.accuracy;

import dev.irqledger.agent.options.AgentOptions;
import dev.irqledger.record.Recorder;
import dev.irqledger.record.Target;
import dev.irqledger.trace.Rotation;
import dev.irqledger.trace.Source;
import dev.irqledger.trace.TraceWriter;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;

/** The product's recorder writing a trace, from construction until it is closed. */
final class RunningTrace implements AutoCloseable {
    private final Recorder recorder;
    private final TraceWriter trace;
    private final CompletableFuture<Void> running;

    RunningTrace(long pid, Source source, Path file) {
        recorder = new Recorder(Target.running(pid), AgentOptions.parse("source=" + source));
        trace = new TraceWriter(file, new Rotation(0, 0));
        CompletableFuture<Boolean> started = new CompletableFuture<>();
        running = CompletableFuture.runAsync(
                () -> recorder.run(trace, null, () -> started.complete(true)), task -> new Thread(task).start());
        CompletableFuture.anyOf(started, running).join();
    }

    @Override
    public void close() {
        try (recorder;
                trace) {
            recorder.stop();
            running.join();
            trace.finish();
        }
    }
}
