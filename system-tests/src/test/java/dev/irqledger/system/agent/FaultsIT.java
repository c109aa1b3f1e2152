package dev.irqledger.system.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.host.proc.SmallFiles;
import dev.irqledger.system.apps.Echoes;
import dev.irqledger.system.apps.Sandboxed;
import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Traces;
import dev.irqledger.system.harness.Unshared;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What goes wrong around the agent never reaches the application. */
class FaultsIT {
    /** Changes this one mount in this one namespace, and not the file system under it. */
    private static final String REMOUNT = "mount -o remount,bind,";

    private enum Damage {
        TRUNCATED,
        GARBAGE,
        ONE_COUNT
    }

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"run.jsonl", "run.jsonl.gz"})
    void whenTheApplicationIsKilledTheRecorderSavesItsLastReadsAndLeaves(String name) throws IOException {
        Path trace = folder.resolve(name);
        // With so long an interval, only the recorder's last sample can hold the datagrams.
        try (EchoApp app = new EchoApp(folder, new Launch(17).flags(Launch.agent("interval=1h,file=" + name)))) {
            Traces.await(trace, 0);
            ProcessHandle recorder = app.recorder();
            String counters =
                    Files.readSymbolicLink(EchoApp.counters(app.pid()).get(0)).toString();
            app.echo(500);

            app.process().destroyForcibly();

            // An orphan may stay a zombie, but then it has no descriptors.
            Child.waitUntil(
                    "the recorder ending",
                    () -> SmallFiles.list(Path.of("/proc/" + recorder.pid() + "/fd")).length == 0);
            assertThat(Traces.datagrams(trace)).isEqualTo(500);
            assertThat(folder.toFile().list()).containsExactly(name);
            assertThat(Path.of(counters.replace(" (deleted)", ""))).doesNotExist();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"run.jsonl", "run.jsonl.gz"})
    void whenTheRecorderIsKilledTheApplicationRunsOnAndTheTraceIsReadable(String name) throws IOException {
        Path trace = folder.resolve(name);
        try (EchoApp app = new EchoApp(folder, new Launch(25).flags(Launch.agent("file=" + name)))) {
            app.echo(500);
            Traces.await(trace, 500);
            ProcessHandle recorder = app.recorder();

            recorder.destroyForcibly();
            Child.waitUntil("the recorder ending", () -> !recorder.isAlive());
            app.echo(500);

            assertThat(app.finishUnharmed()).isEmpty();
            assertThat(Traces.datagrams(trace)).isEqualTo(500);
            assertThat(Traces.ledger(trace).warnings()).isNotEmpty();
            assertThat(folder.toFile().list()).containsExactly(name);
        }
    }

    @Test
    void aRecorderThatGivesUpIsReportedOnceWithItsReason() throws IOException {
        Path agent = Files.copy(Jars.AGENT, folder.resolve("irqledger-agent.jar"));
        Files.writeString(folder.resolve("irqledger.jar"), "a download that went wrong");
        try (EchoApp app = new EchoApp(folder, new Launch(17).flags("-javaagent:" + agent))) {
            app.awaitLine("the recorder has stopped");
            app.echo(10);

            assertThat(app.finishUnharmed()).hasLineCount(1).contains("RecorderMain");
        }
    }

    /** Compiled code meets a vanished page in another way than interpreted code, so both are tried. */
    @ParameterizedTest
    @CsvSource({
        "17, 10, TRUNCATED",
        "17, 40000, TRUNCATED",
        "25, 10, TRUNCATED",
        "25, 40000, TRUNCATED",
        "25, 10, GARBAGE",
        "17, 10, ONE_COUNT"
    })
    void damagedCountersCostOnlyTheCounts(int java, int warmUp, Damage damage) throws IOException {
        Path trace = folder.resolve("run.jsonl");
        Launch launch = new Launch(java).flags("-XX:TieredStopAtLevel=4", Launch.agent("file=run.jsonl,source=proc"));
        try (EchoApp app = new EchoApp(folder, launch)) {
            app.echo(warmUp);
            Traces.await(trace, warmUp);

            damage(EchoApp.counters(app.pid()).get(0), damage, (long) warmUp * Echoes.BYTES);
            app.echo(2_000);

            assertThat(app.finishUnharmed()).isEmpty();
            assertThat(Traces.datagrams(trace)).isEqualTo(warmUp);
            assertThat(Traces.ledger(trace).warnings()).anyMatch(warning -> warning.contains("counters are damaged"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"noexec", "ro"})
    void itRecordsWhereTheTemporaryFoldersAreRestricted(String restriction) throws IOException {
        String restrict = """
                mount --bind "$PWD" "$PWD"
                for folder in /tmp /var/tmp; do mount --rbind $folder $folder; %1$s%2$s $folder; done
                %1$snoexec /dev/shm
                cd "$PWD"
                """.formatted(REMOUNT, restriction);
        List<String> command =
                new Launch(17).flags(Launch.agent("file=run.jsonl")).main(Echoes.class);
        // JNA unpacks its library under this folder, and else under /tmp.
        Map<String, String> environment = Map.of("XDG_CACHE_HOME", "/var/tmp");
        try (EchoApp app = new EchoApp(folder, environment, Unshared.command(folder, "--mount", restrict, command))) {
            app.echo(100);

            assertThat(app.finishUnharmed()).isEmpty();
            assertThat(Traces.datagrams(folder.resolve("run.jsonl"))).isEqualTo(101);
        }
    }

    @Test
    void withNoWritableMemoryItSaysSoAndStepsAside() throws IOException {
        String restrict = "for folder in $(findmnt -nlt tmpfs -o TARGET); do " + REMOUNT + "ro $folder; done";
        List<String> command = new Launch(17).flags(Launch.COUNTING_AGENT).main(Echoes.class);
        try (EchoApp app = new EchoApp(folder, Map.of(), Unshared.command(folder, "--mount", restrict, command))) {
            app.echo(100);

            assertThat(app.finishUnharmed()).hasLineCount(1).contains("no tmpfs has room", "runs on without");
        }
    }

    @Test
    void whatASecurityManagerKeepsFromTheHooksIsCountedAsLost() throws IOException {
        List<String> command = new Launch(17).flags(Launch.COUNTING_AGENT).main(Sandboxed.class);
        try (EchoApp app = new EchoApp(folder, Map.of(), command);
                Counted counted = new Counted(app.pid())) {
            app.echo(2_000);

            assertThat(app.finishUnharmed()).doesNotContain("irqledger: ", "Exception");
            assertThat(counted.poll().lost).isEqualTo(2_001);
        }
    }

    private static void damage(Path counters, Damage damage, long bytesRead) throws IOException {
        Files.setPosixFilePermissions(counters, PosixFilePermissions.fromString("rw-------"));
        try (RandomAccessFile file = new RandomAccessFile(counters.toFile(), "rw")) {
            byte[] content = new byte[(int) file.length()];
            switch (damage) {
                case TRUNCATED -> file.setLength(0);
                case GARBAGE -> {
                    new Random(1).nextBytes(content);
                    file.write(content);
                }
                case ONE_COUNT -> {
                    file.readFully(content);
                    ByteBuffer words = ByteBuffer.wrap(content).order(ByteOrder.nativeOrder());
                    int at = content.length - Long.BYTES;
                    while (words.getLong(at) != bytesRead) {
                        at -= Long.BYTES;
                    }
                    file.seek(at);
                    file.write(words.putLong(0, 1L << 55).array(), 0, Long.BYTES);
                }
            }
        }
    }
}
