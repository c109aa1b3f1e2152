package dev.irqledger.system.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.irqledger.demo.Line;
import dev.irqledger.demo.UdpServer;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.SocketLine;
import dev.irqledger.ledger.ThreadLine;
import dev.irqledger.system.apps.Echoes;
import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.OrdinaryUser;
import dev.irqledger.system.harness.Traces;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import net.bytebuddy.jar.asm.Opcodes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** From {@code -javaagent} to the ledger. */
class RecordingIT {
    private static final int CLASS_VERSION_OFFSET = 7;

    @TempDir
    Path folder;

    @Test
    void withoutTheAgentTheApplicationPrintsWhatTheOtherTestsExpect() throws IOException {
        try (EchoApp app = new EchoApp(folder, new Launch(17))) {
            app.echo(10);

            assertThat(app.finishUnharmed()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void theTraceIsExactAndCompleteWhenTheApplicationHasExited(int java) throws IOException {
        try (EchoApp app = new EchoApp(folder, new Launch(java).flags("-javaagent:" + Jars.AGENT))) {
            app.echo(1_000);
            ProcessHandle recorder = app.recorder();

            assertThat(app.finishUnharmed()).isEmpty();

            assertThat(recorder.isAlive()).isFalse();
            Path trace = folder.resolve("irqledger-" + app.pid() + ".jsonl");
            assertThat(folder.toFile().listFiles()).containsExactly(trace.toFile());
            Ledger ledger = Traces.ledger(trace);
            assertThat(ledger.warnings()).isEmpty();
            assertThat(ledger.threads())
                    .filteredOn(thread -> thread.datagrams() > 0)
                    .extracting(ThreadLine::name, ThreadLine::datagrams, ThreadLine::bytes)
                    .containsExactlyInAnyOrder(
                            tuple("main", 1_000L, 1_000L * Echoes.BYTES),
                            tuple("draining-hook", 1L, (long) Echoes.BYTES));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void anOrdinaryUsersServerGetsALedgerThatEqualsItsOwnCounts(int java) throws IOException {
        List<String> command = new Launch(java)
                .flags(Launch.agent("file=a trace.jsonl.gz"), "-cp", Jars.CLI.toString(), UdpServer.class.getName())
                .flags("--readers 2 --sender true --rcvbuf 150000 --read-size 64".split(" "))
                .command();
        Path trace = folder.resolve("a trace.jsonl.gz");
        try (Child server = Child.start(folder, OrdinaryUser.command(folder, command))) {
            String ports = field(server, "name=reader-1", "port") + "," + field(server, "name=reader-2", "port");
            Traces.await(trace, 0);
            server.send("send --ports " + ports + " --weights 3,1 --count 8000 --rate 10000 --size 64");
            server.awaitLine("sent datagrams=");

            Child.Result result = server.finish().succeeded();

            assertThat(result.err()).isEmpty();
            Ledger ledger = Traces.ledger(trace);
            ThreadLine busy = agreed(ledger, result, "reader-1");
            ThreadLine quiet = agreed(ledger, result, "reader-2");
            assertThat((double) busy.causedNs() / quiet.causedNs()).isBetween(2.5, 3.5);
            assertThat(ledger.sockets())
                    .filteredOn(socket -> socket.bytes() > 0)
                    .extracting(SocketLine::requestedBufferBytes, SocketLine::fullReads)
                    .containsExactlyInAnyOrder(tuple(150_000L, busy.datagrams()), tuple(150_000L, quiet.datagrams()));
        }
    }

    @Test
    void givenThroughJavaToolOptionsItStartsOneRecorderThatHoldsNothingOfTheApplications() throws IOException {
        Map<String, String> environment = Map.of("JAVA_TOOL_OPTIONS", Launch.agent("source=proc"));
        try (EchoApp app = new EchoApp(folder, environment, new Launch(17).main(Echoes.class))) {
            Traces.await(folder.resolve("irqledger-" + app.pid() + ".jsonl"), 0);
            Map<Path, String> applications = EchoApp.descriptors(app.pid());
            applications
                    .entrySet()
                    .removeIf(open -> !open.getKey().toString().matches(".*/[012]")
                            && !open.getValue().startsWith("socket:"));

            assertThat(EchoApp.descriptors(app.recorder().pid()).values())
                    .isNotEmpty()
                    .doesNotContainAnyElementsOf(applications.values());
            assertThat(app.finishUnharmed())
                    .startsWith("Picked up JAVA_TOOL_OPTIONS")
                    .hasLineCount(1);
            assertThat(folder.toFile().list()).hasSize(1);
        }
    }

    @Test
    void twoJvmsThatAreGivenOneNameAtOnceEachGetATrace() throws IOException {
        List<String> command =
                new Launch(17).flags(Launch.agent("file=run.jsonl,source=proc")).main(Echoes.class);
        try (EchoApp first = new EchoApp(folder, Map.of(), command);
                EchoApp second = new EchoApp(folder, Map.of(), command)) {
            first.echo(10);
            second.echo(20);

            assertThat(first.finishUnharmed()).isEmpty();
            assertThat(second.finishUnharmed()).hasLineCount(1).contains("run.jsonl is taken", "run-2.jsonl");
        }
        assertThat(Traces.datagrams(folder.resolve("run.jsonl"))).isEqualTo(11);
        assertThat(Traces.datagrams(folder.resolve("run-2.jsonl"))).isEqualTo(21);
    }

    @Test
    void aCappedRecordingDeletesItsOldestPartsAndEachThatIsLeftCanBeRead() throws IOException {
        Path first = folder.resolve("run.jsonl");
        String options = "file=run.jsonl,source=proc,interval=10ms,maxsize=8k,maxtotal=32k";
        try (EchoApp app = new EchoApp(folder, new Launch(17).flags(Launch.agent(options)))) {
            Child.waitUntil("the first part going", () -> Files.notExists(first));
            Child.waitUntil(
                    "its space being freed",
                    () -> !EchoApp.descriptors(app.pid()).containsValue(first + " (deleted)"));

            assertThat(app.finishUnharmed()).isEmpty();
        }
        List<File> parts = List.of(folder.toFile().listFiles());
        assertThat(parts).hasSizeGreaterThan(1);
        // The line that ends the recording comes after the last check of the total.
        assertThat(parts.stream().mapToLong(File::length).sum()).isLessThan(33 << 10);
        assertThat(parts.stream()
                        .mapToLong(part -> Traces.datagrams(part.toPath()))
                        .sum())
                .isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            Linux      | fiel=run.jsonl         | unknown option 'fiel'
            Linux      | interval=soon          | option interval: 'soon' is not a duration
            Linux      | file=no/such/run.jsonl | cannot write the trace
            Mac OS X   | file=run.jsonl         | the agent needs Linux, and this is Mac OS X
            Windows 11 | file=run.jsonl         | the agent needs Linux, and this is Windows 11
            """)
    void whereItCannotWorkItSaysWhyOnceAndStepsAside(String system, String options, String reason) throws IOException {
        stepsAside(new Launch(25).flags("-Dos.name=" + system, Launch.agent(options)), reason);

        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void soItDoesWhenTheRecordersJarIsMissing() throws IOException {
        Path alone = Files.copy(Jars.AGENT, folder.resolve("agent alone.jar"));

        stepsAside(new Launch(17).flags("-javaagent:" + alone), "keep both jars in one folder");
    }

    /** This Java stands in for an older one: all but the entry point is made too new for it. */
    @Test
    void andOnAJavaThatIsTooOld() throws IOException {
        Path copy = Files.copy(Jars.AGENT, folder.resolve("agent.jar"));
        try (FileSystem jar = FileSystems.newFileSystem(copy)) {
            Path installation = jar.getPath("dev/irqledger/agent/lifecycle/Installation.class");
            byte[] entryPoint = Files.readAllBytes(jar.getPath("dev/irqledger/agent/IrqledgerAgent.class"));
            byte[] tooNew = Files.readAllBytes(installation);
            tooNew[CLASS_VERSION_OFFSET] = Opcodes.V25;
            Files.write(installation, tooNew);

            assertThat(entryPoint[CLASS_VERSION_OFFSET]).isEqualTo((byte) Opcodes.V1_8);
        }

        stepsAside(new Launch(17).flags("-javaagent:" + copy), "the agent needs Java 17 or later");
    }

    private void stepsAside(Launch launch, String reason) throws IOException {
        try (EchoApp app = new EchoApp(folder, launch)) {
            app.echo(10);

            assertThat(EchoApp.counters(app.pid())).isEmpty();
            assertThat(app.process().children()).isEmpty();
            assertThat(app.finishUnharmed())
                    .hasLineCount(1)
                    .startsWith("irqledger: ")
                    .contains(reason, "runs on without this agent");
        }
    }

    private static String field(Child server, String lineWith, String key) {
        return Line.parse(server.awaitLine(lineWith)).orElseThrow().text(key);
    }

    /** The thread's line in the ledger, which must say what the server says. */
    private static ThreadLine agreed(Ledger ledger, Child.Result server, String name) {
        ThreadLine line = ledger.threads().stream()
                .filter(thread -> thread.name().equals(name))
                .findAny()
                .orElseThrow();
        assertThat(server.out())
                .containsPattern("read name=%s tid=%d port=\\d+ datagrams=%d bytes=%d\n"
                        .formatted(name, line.tid(), line.datagrams(), line.bytes()));
        return line;
    }
}
