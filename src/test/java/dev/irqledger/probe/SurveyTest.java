package dev.irqledger.probe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.irqledger.host.proc.HostCounters;
import dev.irqledger.input.BadInputException;
import dev.irqledger.report.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SurveyTest {
    @TempDir
    Path copy;

    @Test
    void aMissingFileLeavesItsPartOutWithAWarning() throws IOException {
        Files.writeString(copy.resolve("softirqs"), " CPU0 CPU1\nNET_RX: 1500 7\n");
        Files.writeString(
                copy.resolve("interrupts"), " CPU0 CPU1\n 8: 1 0  edge  rtc0\n75: 5 2000  edge  eth1-TxRx-0\n");

        Survey survey = Survey.of(copy, null);

        JsonNode json = new ObjectMapper().readTree(Json.of(survey));
        assertThat(json.at("/cpus/0")).hasToString("{\"cpu\":0,\"netRx\":1500,\"nicIrqs\":5}");
        assertThat(json.path("irqs"))
                .hasToString(
                        "[{\"irq\":\"75\",\"name\":\"eth1-TxRx-0\",\"total\":2005,\"byCpu\":{\"0\":5,\"1\":2000}}]");
        assertThat(json.has("clock")).as("this host's clock is not the copy's").isFalse();
        assertThat(survey.warnings())
                .hasSize(3)
                .allMatch(warning -> warning.endsWith("is missing; its part is left out"));
        assertThat(SurveyReport.text(survey)).containsPattern("75 +eth1-TxRx-0 +2,005 +1, 0");
        assertThat(SurveyReport.csv(survey).lines()).contains("cpus,1,netRx,7", "irqs,75,total,2005");
    }

    @Test
    void aHostOfZerosIsUnsupported() throws IOException {
        Files.writeString(copy.resolve("stat"), "cpu  0 0 0 0 0 0 0 0 0 0\ncpu0 0 0 0 0 0 0 0 0 0 0\n");

        assertThat(Survey.of(copy, null).supported()).isFalse();
        assertThat(Survey.of(copy, null).warnings()).contains(HostCounters.UNSUPPORTED);
        assertThat(Doctor.counters(HostCounters.read(copy, copy)).status()).isEqualTo(Check.Status.BROKEN);
    }

    @Test
    void aFolderWithNoCountersAndAProcessThatIsNotThereAreRefused() throws IOException {
        assertThatThrownBy(() -> Survey.of(copy, null))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("--proc-root takes");

        Files.writeString(copy.resolve("softirqs"), " CPU0\nNET_RX: 1\n");
        assertThatThrownBy(() -> Survey.of(copy, 42L))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("no such process");
    }
}
