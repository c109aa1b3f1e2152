package dev.irqledger.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.irqledger.system.harness.Alone;
import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Needs;
import dev.irqledger.system.harness.OrdinaryUser;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** It asserts what follows from priorities and ring sizes, and nothing that depends on the host's speed. */
@Alone
class LabIT {
    @TempDir
    static Path folder;

    private static JsonNode result;

    /** One run, for all the tests that need it. */
    private static JsonNode lab() throws IOException {
        Needs.lab();
        if (result == null) {
            String arguments = "lab --quick --rates 16600 --duration 300ms --format json --page lab.html";
            result = Jars.irqledger(folder, (Object[]) arguments.split(" ")).json();
        }
        return result;
    }

    @Test
    void thePageDrawsMeasuredSimulatedAndPublishedValuesTogether() throws IOException {
        lab();

        try (Browser browser = new Browser(folder.resolve("profile"))) {
            browser.assertSound(folder.resolve("lab.html"), 10);
            assertThat(browser.find("#bursty").getText()).contains("threaded-high", "simulated");
            assertThat(browser.find("#paper").getText()).contains("isa", "paper");
        }
    }

    @Test
    void enforcedIsaHoldsPacketsBackForAHigherTaskAndLetsThemThroughForAHigherReader() throws IOException {
        JsonNode lab = lab();

        assertThat(lab.get("trials")).hasSize(14).allSatisfy(trial -> {
            assertThat(trial.at("/measured/delivered").asLong()).isPositive();
            assertThat(trial.at("/measured/droppedAtDevice").asLong()).isNotNegative();
            assertThat(trial.at("/simulated/delivered").asLong()).isPositive();
        });
        assertThat(lab.get("calibration").findValues("sendingNs")).hasSize(8);
        Needs.optional(
                lab.findValues("sent").stream().allMatch(sent -> sent.asLong() == 0 || sent.asLong() > 3750),
                "the host is too busy for the sender to keep its rate");
        // In 40 ms of the task's work 664 packets arrive, and a veth's ring holds 256.
        assertThat(lostAtDevice(lab, "constant", "isa")).isGreaterThan(0.2);
        assertThat(lostAtDevice(lab, "constant", "threaded-high")).isLessThan(0.1);
        assertThat(lostAtDevice(lab, "urgent", "threaded-normal")).isGreaterThan(0.15);
        assertThat(lostAtDevice(lab, "urgent", "isa")).isLessThan(0.1);
    }

    @Test
    void anOrdinaryUserIsToldWhatItNeeds() throws IOException {
        Child.Result lab = Child.run(folder, OrdinaryUser.command(folder, Jars.command("lab", "--quick")));

        assertThat(lab.exit()).isEqualTo(1);
        assertThat(lab.err()).contains("needs root", "irqledger paper");
    }

    @ParameterizedTest
    @CsvSource({
        "--rates, 0, --rates takes",
        "--duration, 150ms, a multiple of",
        "--duration, 30s, the limit is",
        "--page, no/lab.html, does not exist"
    })
    void wrongOptionsAreRefusedBeforeAnythingRuns(String option, String value, String cause) throws IOException {
        Child.Result lab = Jars.irqledger(folder, "lab", option, value);

        assertThat(lab.exit()).isEqualTo(2);
        assertThat(lab.err()).contains(cause);
    }

    private static double lostAtDevice(JsonNode lab, String experiment, String policy) {
        JsonNode measured = StreamSupport.stream(lab.get("trials").spliterator(), false)
                .filter(trial -> trial.get("experiment").asText().equals(experiment)
                        && trial.get("policy").asText().equals(policy))
                .findFirst()
                .orElseThrow()
                .get("measured");
        return measured.get("droppedAtDevice").asDouble() / measured.get("sent").asDouble();
    }
}
