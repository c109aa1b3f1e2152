package dev.irqledger.system.findings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.diagnose.Diagnosis;
import dev.irqledger.lab.DemoApp;
import dev.irqledger.lab.Rig;
import dev.irqledger.ledger.SocketLine;
import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Needs;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MetricsIT {
    private static final Path RULES = Jars.ROOT.resolve("docs/monitoring/rules.yml");

    @TempDir
    Path folder;

    @Test
    void aLiveScrapePassesPromtoolAndAgreesWithTheReport() throws IOException {
        Path promtool = Needs.program("promtool");
        String hostile = "a\"}\\\033b";
        int port;
        try (ServerSocket free = listen()) {
            port = free.getLocalPort();
        }
        try (Rig rig = Rig.onLoopback()) {
            DemoApp sender = rig.sender();
            RecordedServer server = RecordedServer.start(
                    rig,
                    folder.resolve("run.jsonl"),
                    "prometheus=" + port,
                    "--rcvbuf 4096 --work-us 500 --names reader-1," + hostile);
            sender.tell("send --ports %d --count 1", server.app().port(hostile));
            sender.await("sent");
            server.receive(sender, "--count 1000 --rate 1000000");
            server.order("count", "counted");
            server.awaitSamples(3);
            String scrape = scrape(port);
            SocketLine socket = server.finish().ledger().sockets().stream()
                    .filter(line -> line.localPort() == server.port())
                    .findFirst()
                    .orElseThrow();

            try (Child check = Child.start(folder, List.of(promtool.toString(), "check", "metrics"))) {
                check.send(scrape);
                assertThat(check.finish().succeeded().err()).isEmpty();
            }
            String labels = "{port=\"" + server.port() + "\"} ";
            assertThat(socket.dropped()).isPositive();
            assertThat(scrape.lines())
                    .contains(
                            "irqledger_socket_dropped_datagrams_total" + labels + socket.dropped() + ".0",
                            "irqledger_socket_received_datagrams_total" + labels + (1000 - socket.dropped()) + ".0",
                            "irqledger_socket_buffer_bytes" + labels + "8192.0",
                            "irqledger_thread_datagrams_total{thread=\"a\\\"}\\\\?b\"} 1.0");
            // The manual's list is the public one: a name that is changed or left out of it fails here.
            assertThat(names(scrape))
                    .isEqualTo(names(Files.readString(Jars.ROOT.resolve("docs/monitoring.md"))))
                    .containsAll(names(Files.readString(RULES)));
        }
    }

    @Test
    void aPortInUseStopsNeitherTheRecordingNorTheApplication() throws IOException {
        try (ServerSocket taken = listen();
                Rig rig = Rig.onLoopback()) {
            String complaint = "cannot serve metrics on 127.0.0.1:" + taken.getLocalPort();
            RecordedServer server =
                    RecordedServer.start(rig, folder.resolve("run.jsonl"), "prometheus=" + taken.getLocalPort(), "");
            server.receive(rig.sender(), "--count 20");
            Child.Result outside = Jars.irqledger(
                    folder,
                    "record",
                    "--pid",
                    server.app().pid(),
                    "--duration",
                    "100ms",
                    "--prometheus",
                    taken.getLocalPort());
            Diagnosis diagnosis = server.finish();

            assertThat(outside.succeeded().err()).contains("warning: " + complaint);
            assertThat(diagnosis.ledger().sockets().get(0).received()).isEqualTo(20);
            assertThat(diagnosis.ledger().warnings()).singleElement().asString().startsWith(complaint);
        }
    }

    @Test
    void withoutMetricsTheRecorderLoadsNoneOfTheClient() throws IOException {
        List<String> command = Jars.command(
                "record", "--pid", ProcessHandle.current().pid(), "--duration", "100ms", "--source", "proc");
        command.add(1, "-Xlog:class+load");

        assertThat(Child.run(folder, command).succeeded().out())
                .contains("dev.irqledger.record.Recording ")
                .doesNotContain("io.prometheus", "dev.irqledger.metrics", "httpserver");
    }

    @Test
    void theExampleAlertsFireForATroubledInstanceOnly() throws IOException {
        String promtool = Needs.program("promtool").toString();
        Files.copy(RULES, folder.resolve("rules.yml"));
        try (InputStream test = MetricsIT.class.getResourceAsStream("/rules-test.yml")) {
            Files.copy(test, folder.resolve("test.yml"));
        }

        assertThat(Child.run(folder, List.of(promtool, "check", "rules", "rules.yml"))
                        .succeeded()
                        .out())
                .contains("SUCCESS");
        assertThat(Child.run(folder, List.of(promtool, "test", "rules", "test.yml"))
                        .succeeded()
                        .out())
                .contains("SUCCESS");
    }

    private static ServerSocket listen() throws IOException {
        return new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"));
    }

    private static String scrape(int port) throws IOException {
        try (InputStream body = URI.create("http://127.0.0.1:" + port + "/metrics")
                .toURL()
                .openConnection(Proxy.NO_PROXY)
                .getInputStream()) {
            return new String(body.readAllBytes(), UTF_8);
        }
    }

    private static Set<String> names(String text) {
        return Pattern.compile("(?<![:\\w])irqledger_\\w+")
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .collect(Collectors.toSet());
    }
}
