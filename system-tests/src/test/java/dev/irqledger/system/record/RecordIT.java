package dev.irqledger.system.record;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.demo.Line;
import dev.irqledger.demo.UdpServer;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.SocketLine;
import dev.irqledger.ledger.ThreadLine;
import dev.irqledger.system.apps.NativeReader;
import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Jdk;
import dev.irqledger.system.harness.Needs;
import dev.irqledger.system.harness.OrdinaryUser;
import dev.irqledger.system.harness.Traces;
import dev.irqledger.system.harness.Unshared;
import dev.irqledger.trace.Source;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordIT {
    private static final String AGENT = "-javaagent:" + Jars.AGENT + "=";

    @TempDir
    Path folder;

    private long sent;

    @Test
    void rootRecordsAnOrdinaryUsersJvmInAContainer() throws IOException {
        Needs.root();
        List<String> contained = Unshared.command(
                folder,
                "--pid --net --mount --fork --mount-proc --kill-child",
                Needs.program("ip") + " link set lo up; mount -t tmpfs none /dev/shm",
                OrdinaryUser.command(folder, server(AGENT + "recorder=none")));
        try (Child server = Child.start(folder, contained)) {
            Line reader = Line.parse(server.awaitLine("name=reader-1")).orElseThrow();
            long pid = server.process().children().findAny().orElseThrow().pid();
            send(server, reader, 11);

            Ledger ledger = record(pid, () -> send(server, reader, 2000));

            ThreadLine read = thread(ledger, "reader-1");
            assertThat(read.datagrams()).isEqualTo(2000);
            assertThat(Path.of("/proc/" + pid + "/task/" + read.tid() + "/comm"))
                    .hasContent("reader-1");
            assertThat(read.tid()).isNotEqualTo(reader.integer("tid"));
            assertThat(read.causedNs()).isPositive();
            assertThat(thread(ledger, "sender").paidNs()).isGreaterThan(read.causedNs() / 2);
            Needs.that(
                    ledger.header().source() == Source.EBPF,
                    "eBPF is missing: " + ledger.header().fallback());
            assertThat(socket(ledger, reader.integer("port")).delivered()).isEqualTo(2000);
        }
    }

    @Test
    void aProcessWithNoAgentIsRecordedBySocket() throws IOException {
        try (Child server = Child.start(folder, server())) {
            Line reader = Line.parse(server.awaitLine("name=reader-1")).orElseThrow();

            Ledger ledger = record(server.pid(), () -> send(server, reader, 2000));

            assertUnseen(ledger, reader.integer("port"), 2000);
            assertThat(ledger.warnings()).singleElement().asString().contains("without the agent");
        }
    }

    @Test
    void aSocketThatNoHookSeesIsListedAndMarked() throws IOException {
        String classPath = Jars.ROOT.resolve("system-tests/target/test-classes") + File.pathSeparator + Jars.CLI;
        Path trace = folder.resolve("run.jsonl");
        try (Child app = Child.start(
                folder, Jdk.current().java(AGENT + "file=" + trace, "-cp", classPath, NativeReader.class.getName()))) {
            int port = Integer.parseInt(app.awaitLine("port=").substring("port=".length()));
            Traces.await(trace, 0);
            Child.waitUntil(
                    "the socket being found",
                    () -> Traces.ledger(trace).sockets().stream().anyMatch(socket -> socket.localPort() == port));
            app.send("x".repeat(499));
            app.finish().succeeded();

            assertUnseen(Traces.ledger(trace), port, 500);
            Child.Result report = Jars.irqledger(folder, "report", trace).succeeded();
            assertThat(report.err()).contains("no hook sees 127.0.0.1:" + port);
            assertThat(report.out()).contains("unknown: no hook sees it");
        }
    }

    @Test
    void theRecordingEndsWithItsTargetAndItsPartsAreReportedTogether() throws IOException {
        try (Child server = Child.start(folder, server(AGENT + "recorder=none"))) {
            Line reader = Line.parse(server.awaitLine("name=reader-1")).orElseThrow();
            try (Child recorder = recorder(server.pid(), "--interval=10ms", "--maxsize=4k")) {
                send(server, reader, 2000);
                Child.waitUntil("a third part", () -> Files.exists(folder.resolve("run.part3.jsonl")));
                server.finish().succeeded();
                recorder.finish().succeeded();
            }
        }
        List<String> report = Jars.command("report", "--format", "csv");
        report.addAll(List.of(folder.toFile().list((parent, name) -> name.startsWith("run."))));

        Child.Result result = Child.run(folder, report).succeeded();

        assertThat(result.out()).contains(",reader-1,2000,128000,");
        assertThat(result.err()).isEmpty();
    }

    @Test
    void aFullDiskEndsTheRecordingAndNothingElse() throws IOException {
        Path small = Files.createDirectory(folder.resolve("small"));
        List<String> command = Unshared.command(
                folder,
                "--mount",
                "mount -t tmpfs -o size=32k none small",
                server(AGENT + "interval=10ms,file=small/run.jsonl"));
        try (Child server = Child.start(folder, command)) {
            Line reader = Line.parse(server.awaitLine("name=reader-1")).orElseThrow();
            Path trace = Path.of("/proc/" + server.pid() + "/root" + small, "run.jsonl");
            Traces.await(trace, 0);
            Child.waitUntil(
                    "the recorder ending",
                    () -> server.process().children().findAny().isEmpty());
            send(server, reader, 100);

            assertThat(trace).hasSize(32 << 10);
            assertThat(Traces.ledger(trace).durationNs()).isPositive();
            assertThat(Traces.ledger(trace).warnings()).anyMatch(warning -> warning.contains("ran out of disk"));
            Child.Result result = server.finish().succeeded();
            assertThat(result.out()).contains("done datagrams=100");
            assertThat(result.err()).isEmpty();
        }
    }

    @Test
    void whatCannotBeRecordedIsRefusedAndNothingIsLost() throws IOException {
        Path old = Files.writeString(folder.resolve("old.jsonl"), "precious");
        long self = ProcessHandle.current().pid();

        Child.Result occupied = Jars.irqledger(folder, "record", "--pid", self, "--duration=1s", "-o", old);
        Child.Result absent = Jars.irqledger(folder, "record", "--pid", 99_999_999);

        assertThat(List.of(occupied.exit(), absent.exit())).containsOnly(2);
        assertThat(occupied.err()).contains("never overwritten");
        assertThat(absent.err()).contains("there is no process 99999999");
        assertThat(old).hasContent("precious");
        assertThat(folder.toFile().list()).containsExactly("old.jsonl");
    }

    private interface Traffic {
        void send() throws IOException;
    }

    private static List<String> server(String... jvmOptions) {
        List<String> command = Jdk.current().java((Object[]) jvmOptions);
        command.addAll(List.of("-XX:TieredStopAtLevel=1", "-cp", Jars.CLI.toString(), UdpServer.class.getName()));
        command.addAll(List.of("--sender", "true", "--rcvbuf", "2000000"));
        return command;
    }

    /** Returns once all have been read. Each call must have a count of its own. */
    private void send(Child server, Line reader, int count) throws IOException {
        server.send("send --ports " + reader.integer("port") + " --count " + count + " --rate 4000 --size 64");
        server.awaitLine("sent datagrams=" + count + " ");
        sent += count;
        server.send("count");
        server.awaitLine("counted datagrams=" + sent + " ");
    }

    private Child recorder(long pid, String... options) throws IOException {
        List<String> command = Jars.command("record", "--pid", pid, "-o", "run.jsonl");
        command.addAll(List.of(options));
        Child recorder = Child.start(folder, command);
        recorder.awaitLine("recording process");
        return recorder;
    }

    /** Ends the recording as Ctrl-C would, which is no failure. */
    private Ledger record(long pid, Traffic traffic) throws IOException {
        try (Child recorder = recorder(pid)) {
            traffic.send();
            recorder.process().toHandle().destroy();
            recorder.finish().succeeded();
        }
        return Traces.ledger(folder.resolve("run.jsonl"));
    }

    /** Only eBPF can count what reaches such a socket. Without it the count is unknown, and never zero. */
    private static void assertUnseen(Ledger ledger, int port, long datagrams) {
        SocketLine socket = socket(ledger, port);
        assertThat(socket.hooked()).isFalse();
        assertThat(socket.received()).isEqualTo(ledger.header().source() == Source.EBPF ? (Long) datagrams : null);
    }

    private static SocketLine socket(Ledger ledger, int port) {
        return ledger.sockets().stream()
                .filter(socket -> socket.localPort() == port)
                .findFirst()
                .orElseThrow();
    }

    private static ThreadLine thread(Ledger ledger, String name) {
        return ledger.threads().stream()
                .filter(thread -> thread.name().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
