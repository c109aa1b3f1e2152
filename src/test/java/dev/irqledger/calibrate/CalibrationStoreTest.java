package dev.irqledger.calibrate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.host.AccountingMode;
import dev.irqledger.host.HostFacts;
import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.CalibrationFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalibrationStoreTest {
    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    private CalibrationStore on(String name, String kernel, String cpuModel) {
        HostFacts host = new HostFacts(name, kernel, cpuModel, 2, 250, AccountingMode.TICK, 0);
        return new CalibrationStore(host, folder.resolve("state"), folder.resolve("shared.json"));
    }

    private static CalibrationFile measured(long entryNs) {
        return new CalibrationFile("2026-01-01T00:00:00Z", "a", "6.8", "Xeon", "", new Calibration(entryNs, 500));
    }

    @Test
    void theUsersOwnComesBeforeTheSharedOneAndStaysWithItsHost() throws IOException {
        CalibrationStore store = on("a", "6.8", "Xeon");
        assertThat(store.load(warnings::add)).isEmpty();

        Files.writeString(folder.resolve("shared.json"), measured(1).toJson());
        store.save(measured(2));
        Path kept = store.save(measured(3));

        assertThat(store.load(warnings::add)).contains(measured(3));
        assertThat(on("b", "6.8", "Xeon").load(warnings::add)).contains(measured(1));
        assertThat(kept.getParent().toFile().list()).containsExactly("calibration-a.json");
        assertThat(warnings).isEmpty();
    }

    @Test
    void anotherKernelCostsAWarningAndAnotherProcessorTheCalibration() throws IOException {
        on("a", "6.8", "Xeon").save(measured(1));

        assertThat(on("a", "6.9", "Xeon").load(warnings::add)).isPresent();
        assertThat(on("a", "6.8", "EPYC").load(warnings::add)).isEmpty();
        assertThat(warnings)
                .satisfiesExactly(
                        first -> assertThat(first).contains("another kernel, 6.8"),
                        second -> assertThat(second).contains("another processor, Xeon"));
    }

    @Test
    void aDamagedFileCostsOnlyAWarning() throws IOException {
        CalibrationStore store = on("odd/name", "6.8", "Xeon");
        Files.writeString(store.save(measured(1)), "{");

        assertThat(store.load(warnings::add)).isEmpty();
        assertThat(warnings).singleElement().asString().contains("was not used", "calibration-odd_name.json");
    }
}
