package dev.irqledger.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.irqledger.system.harness.Alone;
import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Needs;
import dev.irqledger.system.harness.OrdinaryUser;
import dev.irqledger.units.Figures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Alone
class DemoIT {
    @TempDir
    Path folder;

    @Test
    void asRootTheCpuBoundThreadPaysForWhatTheReaderCaused() throws IOException {
        Needs.root();
        Needs.that(Runtime.getRuntime().availableProcessors() > 1, "it needs two CPUs");

        JsonNode demo = Jars.irqledger(folder, "demo", "--duration", "2s", "--keep", "a, 100%p", "--format", "json")
                .json();

        JsonNode cruncher = named("cruncher", demo.at("/report/threads"));
        JsonNode reader = named("reader", demo.at("/report/threads"));
        assertThat(cruncher.get("causedNs").asLong()).isZero();
        assertThat(cruncher.get("paidNs").asLong())
                .isGreaterThan(reader.get("causedNs").asLong() / 4);
        assertThat(reader.get("causedNs").asLong())
                .isGreaterThan(reader.get("paidNs").asLong());
        assertThat(demo.get("whoPaid").asText())
                .startsWith("Thread cruncher paid")
                .contains("packets of reader");
        assertThat(demo.get("notes").toString())
                .contains(
                        "private network namespace",
                        Figures.count(reader.get("datagrams").asLong()) + " read");
        assertThat(demo.at("/replay/runs").findValuesAsText("policy")).endsWith("isa");

        Child.Result again = Jars.irqledger(folder, "demo", "--keep", "a, 100%p");
        assertThat(again.exit()).isEqualTo(2);
        assertThat(again.err()).contains("never overwritten");
    }

    @Test
    void anOrdinaryUserGetsLoopbackIsToldWhatDiffersAndIsLeftOnlyThePage() throws IOException {
        List<String> command = Jars.command("demo", "--duration", "2s");
        Path temporary = Files.createDirectory(folder.resolve("tmp"));
        temporary.toFile().setWritable(true, false);
        command.add(1, "-Djava.io.tmpdir=" + temporary);

        Child.Result demo =
                Child.run(folder, OrdinaryUser.command(folder, command)).succeeded();

        List<String> paragraphs = List.of(demo.out().split("\n\n"));
        assertThat(demo.out()).containsSubsequence("Ledger of", "Replay of", "isa", "plain loopback");
        assertThat(paragraphs.get(paragraphs.size() - 1)).contains(" paid ", "packets of reader");
        assertThat(demo.err()).contains("Sending it");
        assertThat(folder.resolve("irqledger-demo.html")).content().contains("<html", "reader");
        assertThat(temporary).isDirectoryNotContaining("glob:**/irqledger*");
    }

    private static JsonNode named(String name, JsonNode threads) {
        return StreamSupport.stream(threads.spliterator(), false)
                .filter(thread -> thread.get("name").asText().equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + name + " in " + threads));
    }
}
