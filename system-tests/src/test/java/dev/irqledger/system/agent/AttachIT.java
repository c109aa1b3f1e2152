package dev.irqledger.system.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.irqledger.ledger.ThreadLine;
import dev.irqledger.system.apps.Echoes;
import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Needs;
import dev.irqledger.system.harness.OrdinaryUser;
import dev.irqledger.system.harness.Traces;
import dev.irqledger.system.harness.Unshared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AttachIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void overlappingAndRepeatedAttachesEachCountTheirOwnTimeOnce(int java) throws IOException {
        // Without this flag, Java 21 and later announce every agent that is attached.
        try (EchoApp app = new EchoApp(folder, new Launch(java).flags("-XX:+EnableDynamicAgentLoading"))) {
            app.echo(1_000);
            try (Child first = attach(app.pid(), "first.jsonl")) {
                app.echo(100);
                try (Child second = attach(app.pid(), "second.jsonl")) {
                    app.echo(20);
                    interrupt(first);
                    app.echo(3);
                    interrupt(second);
                }
            }
            assertThat(EchoApp.counters(app.pid())).isEmpty();
            app.echo(1_000);
            try (Child third = attach(app.pid(), "third.jsonl")) {
                app.echo(7);

                assertThat(app.finishUnharmed()).isEmpty();
                third.finish().succeeded();
            }
        }

        assertThat(Traces.datagrams(folder.resolve("first.jsonl"))).isEqualTo(120);
        assertThat(Traces.datagrams(folder.resolve("second.jsonl"))).isEqualTo(23);
        assertThat(Traces.datagrams(folder.resolve("third.jsonl"))).isEqualTo(8);
    }

    @Test
    void afterItsDurationOrItsDeathTheHooksAreGone() throws IOException {
        Path log = folder.resolve("redefined.log");
        try (EchoApp app = new EchoApp(folder, new Launch(17).flags("-Xrs", "-Xlog:redefine+class+load:" + log))) {
            Jars.irqledger(folder, "attach", app.pid(), "--duration=50ms", "--source=proc")
                    .succeeded();

            assertThat(Traces.ledger(folder.resolve("irqledger-" + app.pid() + ".jsonl"))
                            .header()
                            .agent())
                    .isTrue();
            assertThat(EchoApp.counters(app.pid())).isEmpty();
            assertThat(log).content().contains("name=sun.nio.ch.DatagramChannelImpl, count=2");

            attach(app.pid(), "killed.jsonl").close();

            Child.waitUntil(
                    "the agent leaving", () -> EchoApp.counters(app.pid()).isEmpty());
            assertThat(log).content().contains("name=sun.nio.ch.DatagramChannelImpl, count=4");
            app.echo(10);
            assertThat(app.finishUnharmed()).isEmpty();
        }
    }

    @Test
    void aSignalInTheMiddleOfAttachingStillEndsInGoodOrder() throws IOException {
        try (EchoApp app = new EchoApp(folder, new Launch(17))) {
            signal("STOP", app.pid());
            try (Child attach = Child.start(folder, command(app.pid(), "--source=proc"))) {
                Child.waitUntil("the attempt beginning", () -> Files.exists(Path.of("/tmp/.attach_pid" + app.pid())));
                signal("TERM", attach.pid());
                signal("CONT", app.pid());

                assertThat(attach.finish().succeeded().err()).contains("done");
            }
            assertThat(EchoApp.counters(app.pid())).isEmpty();
            assertThat(app.finishUnharmed()).isEmpty();
        }
    }

    @Test
    void aJvmThatStartedWithTheAgentIsRecordedAsItIs() throws IOException {
        try (EchoApp app = new EchoApp(folder, new Launch(25).flags(Launch.COUNTING_AGENT))) {
            recordTen(app, app.pid());

            assertThat(EchoApp.counters(app.pid())).hasSize(1);
            assertThat(app.finishUnharmed()).isEmpty();
        }
    }

    @Test
    void rootAttachesToAnOrdinaryUsersJvmInAContainer() throws IOException {
        Needs.root();
        Path apps = AppsJar.write(folder.resolve("apps.jar"), Map.of(), AppsJar.STOCK_NETTY);
        List<String> command = new Launch(17)
                .flags("-cp", apps.toString(), Echoes.class.getName())
                .command();
        List<String> contained =
                Unshared.command(folder, "--pid --fork --mount-proc", "", OrdinaryUser.command(folder, command));
        try (EchoApp app = new EchoApp(folder, Map.of(), contained)) {
            long pid = app.process().children().findAny().orElseThrow().pid();

            recordTen(app, pid, "--agent-jar=irqledger-agent.jar");

            assertThat(EchoApp.counters(pid)).isEmpty();
            assertThat(app.finishUnharmed()).isEmpty();
        }
    }

    @Test
    void aProcessThatIsNoJvmIsRefusedAndSurvives() throws IOException {
        try (Child cat = Child.start(folder, List.of("cat"))) {
            assertRefused(cat.pid(), "is not a JVM");

            cat.finish().succeeded();
        }
    }

    @Test
    void anOutputThatCannotBeUsedIsRefusedBeforeTheProcessIsLookedAt() throws IOException {
        Files.writeString(folder.resolve("run.part7.jsonl"), "precious");
        try (Child cat = Child.start(folder, List.of("cat"))) {
            assertRefused(cat.pid(), "parts of an earlier recording exist", "--output=run.jsonl", "--maxsize=1m");
            assertRefused(cat.pid(), "cannot go to standard output", "--output=-");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "-XX:+DisableAttachMechanism, --source=proc, restart it with -javaagent",
        "-XX:-EnableDynamicAgentLoading, --source=proc, restart it with that flag",
        "-XX:-DisableAttachMechanism, --agent-jar=/no/such.jar, sees no /no/such.jar"
    })
    void anAttemptThatWouldMakeTheJvmPrintIsNotMade(String flag, String option, String reason) throws IOException {
        try (EchoApp app = new EchoApp(folder, new Launch(17).flags(flag))) {
            assertRefused(app.pid(), reason, option);

            assertThat(app.finishUnharmed()).isEmpty();
        }
    }

    private void signal(String name, long pid) throws IOException {
        Child.run(folder, List.of("sh", "-c", "kill -" + name + " " + pid)).succeeded();
    }

    private void assertRefused(long pid, String reason, String... options) throws IOException {
        Child.Result result = Child.run(folder, command(pid, options));

        assertThat(result.err()).contains(reason);
        assertThat(result.exit()).isEqualTo(2);
    }

    private void recordTen(EchoApp app, long pid, String... options) throws IOException {
        app.echo(100);
        try (Child attach = attach(pid, "run.jsonl", options)) {
            app.echo(10);
            interrupt(attach);
        }
        assertThat(Traces.ledger(folder.resolve("run.jsonl")).threads())
                .filteredOn(thread -> thread.datagrams() > 0)
                .extracting(ThreadLine::name, ThreadLine::datagrams)
                .containsExactly(tuple("main", 10L));
    }

    private Child attach(long pid, String trace, String... options) throws IOException {
        List<String> command = command(pid, options);
        command.addAll(List.of("--source=proc", "-o", trace));
        Child attach = Child.start(folder, command);
        attach.awaitLine("recording process");
        return attach;
    }

    private static List<String> command(long pid, String... options) {
        List<String> command = Jars.command("attach", pid);
        command.addAll(List.of(options));
        return command;
    }

    private static void interrupt(Child attach) {
        attach.process().toHandle().destroy();
        assertThat(attach.finish().err()).contains("done").doesNotContain("irqledger: ");
    }
}
