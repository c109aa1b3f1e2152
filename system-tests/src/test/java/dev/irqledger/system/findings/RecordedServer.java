package dev.irqledger.system.findings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.diagnose.Diagnosis;
import dev.irqledger.diagnose.Finding;
import dev.irqledger.lab.DemoApp;
import dev.irqledger.lab.Rig;
import dev.irqledger.ledger.SocketLine;
import dev.irqledger.report.DiagnosisText;
import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;

/** The demo server with the packaged agent in it, and its trace. The rig ends it, if the test does not. */
record RecordedServer(DemoApp app, Path trace) {

    /** Returns once the recorder has found its pace. */
    static RecordedServer start(Rig rig, Path trace, String agentOptions, String arguments) throws IOException {
        RecordedServer server = launch(rig, trace, agentOptions, arguments);
        server.awaitSamples(2);
        return server;
    }

    /** Returns with the recorder's first sample. */
    static RecordedServer launch(Rig rig, Path trace, String agentOptions, String arguments) throws IOException {
        List<String> jvm = List.of(
                "-XX:+UsePerfData",
                "-XX:TieredStopAtLevel=1",
                "-javaagent:" + Jars.AGENT + "=file=" + trace + "," + agentOptions);
        RecordedServer server = new RecordedServer(rig.server(jvm, arguments), trace);
        Child.waitUntil("the first sample", () -> server.samples() > 0);
        return server;
    }

    int port() {
        return app.port("reader-1");
    }

    /** Has the sender send to the first reader's port, and returns how many datagrams that was. */
    long receive(DemoApp sender, String options) throws IOException {
        sender.tell("send --ports %d %s", port(), options);
        return sender.await("sent").number("datagrams");
    }

    /** Gives a command and waits for its answer. */
    void order(String command, String answer) throws IOException {
        app.tell(command);
        app.await(answer);
    }

    void awaitSamples(int more) {
        long wanted = samples() + more;
        Child.waitUntil(more + " more samples", () -> samples() >= wanted);
    }

    private long samples() {
        try {
            String text = Files.exists(trace) ? new String(Files.readAllBytes(trace), UTF_8) : "";
            return text.lines().filter(line -> line.contains("\"timeNs\"")).count();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits until the trace so far shows something of the busiest socket. */
    SocketLine awaitSocket(String what, Predicate<SocketLine> condition) {
        Child.waitUntil(what, () -> soFar().ledger().sockets().stream().anyMatch(condition));
        return soFar().ledger().sockets().stream().filter(condition).findFirst().orElseThrow();
    }

    private Diagnosis soFar() {
        return Diagnosis.of(List.of(trace), null, interval -> {});
    }

    Diagnosis finish() throws IOException {
        app.stop();
        assertThat(app.otherOutput()).isEmpty();
        return soFar();
    }

    /** The worst finding of a kind, which must be there. */
    static Finding found(Diagnosis diagnosis, Finding.Kind kind) {
        return diagnosis.findings().stream()
                .filter(finding -> finding.id() == kind)
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + kind + " in:\n" + DiagnosisText.of(diagnosis)));
    }

    static void assertSilent(Diagnosis diagnosis, Finding.Kind... kinds) {
        assertThat(diagnosis.findings().stream().map(Finding::id))
                .as(() -> DiagnosisText.of(diagnosis))
                .doesNotContain(kinds);
    }
}
