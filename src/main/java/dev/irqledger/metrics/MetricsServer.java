package dev.irqledger.metrics;

import dev.irqledger.agent.options.Endpoint;
import dev.irqledger.trace.TraceListener;
import io.prometheus.metrics.config.PrometheusProperties;
import io.prometheus.metrics.exporter.httpserver.HTTPServer;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetAddress;

/** Serves {@code /metrics} for the recording that its listener is given. */
public final class MetricsServer implements AutoCloseable {
    private final LiveCollector collector = new LiveCollector();
    private final HTTPServer server;

    /** Starts to serve, or fails if the address cannot be bound. */
    public MetricsServer(Endpoint endpoint) throws IOException {
        PrometheusRegistry registry = new PrometheusRegistry();
        registry.register(collector);
        // The environment is the application's, and any settings in it are for the application's own client.
        server = HTTPServer.builder(PrometheusProperties.builder().build())
                .inetAddress(InetAddress.getByName(endpoint.host()))
                .port(endpoint.port())
                .registry(registry)
                .buildAndStart();
    }

    public TraceListener listener() {
        return collector;
    }

    @Override
    public void close() {
        server.close();
    }
}
