package dev.irqledger.system;

import static dev.irqledger.system.harness.Jars.irqledger;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** {@code simulate} and {@code replay} in the packaged jar. */
class SimulatorIT {
    private static final Path SCENARIO = Jars.ROOT.resolve("scenarios/multi-core.yaml");

    @TempDir
    private Path folder;

    @Test
    void theSameSeedGivesTheSameBytesOnEveryJdk() throws IOException {
        assertThat(simulate(Jdk.version(25), "de"))
                .isEqualTo(simulate(Jdk.current(), "en"))
                .contains("mispredictionRate");
    }

    private String simulate(Jdk jdk, String language) throws IOException {
        List<String> command = jdk.java(
                "-Duser.language=" + language,
                "-jar",
                Jars.CLI,
                "simulate",
                SCENARIO,
                "--policy=isa",
                "--predictor=recent",
                "--format=json");
        return Child.run(folder, command).succeeded().out();
    }

    @Test
    void aWrongPolicyIsAnsweredWithTheChoices() throws IOException {
        Child.Result result = irqledger(folder, "simulate", SCENARIO, "--policy", "linux,cfs");
        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err()).contains("unknown policy 'cfs'; choose from linux-2.6, linux-4.9, linux, ");
    }

    @Test
    void aResultNeverTakesThePlaceOfItsInput() throws IOException {
        Path own = Files.copy(SCENARIO, folder.resolve("own.yaml"));
        assertThat(irqledger(folder, "simulate", own, "-o", "own.yaml").err()).contains("this is an input");
        assertThat(own).hasSameBinaryContentAs(SCENARIO);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aRealServersTraceReplaysWithItsLedgerBesideIt() throws IOException {
        Path trace = folder.resolve("run.jsonl");
        List<String> command = Jdk.current()
                .java(
                        "-XX:TieredStopAtLevel=1",
                        "-javaagent:" + Jars.AGENT + "=source=proc,file=" + trace,
                        "-cp",
                        Jars.CLI,
                        "dev.irqledger.demo.UdpServer",
                        "--sender",
                        "true");
        try (Child server = Child.start(folder, command)) {
            String port = server.awaitLine("reader name").replaceFirst(".*port=(\\d+).*", "$1");
            await().ignoreExceptions()
                    .atMost(Duration.ofMinutes(2))
                    .until(() -> Files.readString(trace).contains("\"sample\""));
            server.send("send --ports " + port + " --rate 2000 --count 1000");
            server.awaitLine("sent ");
            server.finish().succeeded();
        }
        JsonNode reader = irqledger(folder, "report", trace, "--format=json").json().findParents("datagrams").stream()
                .filter(thread -> thread.path("name").asText().equals("reader-1") && thread.has("linuxNs"))
                .findFirst()
                .orElseThrow();
        JsonNode replay = irqledger(
                        folder,
                        "replay",
                        trace,
                        "--format=json",
                        "--policy=linux,isa",
                        "--rate-scale=2",
                        "--priority=reader-1=fifo:10",
                        "--buffer=8m",
                        "--timeline=schedule.json")
                .json();

        assertThat(replay.at("/recorded/offered").asLong()).isEqualTo(1_000);
        assertThat(replay.at("/recorded/tasks"))
                .anyMatch(task -> task.get("name").asText().equals("reader-1")
                        && task.get("chargedNs").equals(reader.get("linuxNs"))
                        && task.get("causedNs").equals(reader.get("causedNs")));
        assertThat(replay.get("runs")).hasSize(2).allSatisfy(run -> {
            assertThat(run.get("offered").asLong()).isBetween(1_001L, 2_000L);
            assertThat(run.get("dropped").asLong()).isZero();
        });
        assertThat(replay.at("/assumptions/1").asText()).isEqualTo("What if reader-1 runs at fifo:10.");
        assertThat(new ObjectMapper()
                        .readTree(Files.readString(folder.resolve("schedule.json")))
                        .findValuesAsText("name"))
                .contains("isa", "linux");
    }
}
