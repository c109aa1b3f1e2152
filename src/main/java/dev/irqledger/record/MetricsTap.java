package dev.irqledger.record;

import dev.irqledger.agent.options.Endpoint;
import dev.irqledger.metrics.MetricsServer;
import dev.irqledger.trace.Header;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.SocketInfo;
import dev.irqledger.trace.ThreadInfo;
import dev.irqledger.trace.TraceListener;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Passes a recording on to its trace, and to the metrics too. No failure of the metrics stops the trace. */
final class MetricsTap implements TraceListener, AutoCloseable {
    private final TraceListener trace;
    private final Endpoint endpoint;
    private final Consumer<String> warnings;
    private @Nullable MetricsServer server;

    /** A failure is noted in the trace, and told to {@code warnings}. */
    MetricsTap(TraceListener trace, Endpoint endpoint, Consumer<String> warnings) {
        this.trace = trace;
        this.endpoint = endpoint;
        this.warnings = warnings.andThen(trace::warning);
    }

    @Override
    public void header(Header header) {
        trace.header(header);
        try {
            server = new MetricsServer(endpoint);
        } catch (IOException | RuntimeException | LinkageError e) {
            warnings.accept("cannot serve metrics on " + endpoint + ": " + e.getMessage()
                    + "; the recording goes on without them. Choose a free port on an address of this host");
        }
        toMetrics(metrics -> metrics.header(header));
    }

    @Override
    public void thread(ThreadInfo thread) {
        toBoth(listener -> listener.thread(thread));
    }

    @Override
    public void socket(SocketInfo socket) {
        toBoth(listener -> listener.socket(socket));
    }

    @Override
    public void sample(Sample sample) {
        toBoth(listener -> listener.sample(sample));
    }

    @Override
    public void warning(String message) {
        trace.warning(message);
    }

    private void toBoth(Consumer<TraceListener> event) {
        event.accept(trace);
        toMetrics(event);
    }

    private void toMetrics(Consumer<TraceListener> event) {
        try {
            if (server != null) {
                event.accept(server.listener());
            }
        } catch (RuntimeException e) {
            close();
            warnings.accept("metrics have stopped: " + e.getMessage());
        }
    }

    @Override
    public void close() {
        if (server != null) {
            server.close();
            server = null;
        }
    }
}
