package dev.irqledger.cli;

import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.irqledger.input.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class OutputOptionsTest {
    private static void assertRefused(Runnable command, String... arguments) {
        new CommandLine(command).parseArgs(arguments);
        assertThatExceptionOfType(BadInputException.class)
                .isThrownBy(command::run)
                .withMessageContaining("this is an input or another output");
    }

    @Test
    void aResultNeverTakesThePlaceOfACalibrationOrACapture(@TempDir Path folder) throws IOException {
        Path input = Files.writeString(folder.resolve("c.json"), "{}");
        String otherSpelling = folder.resolve(".").resolve("c.json").toString();
        assertRefused(new ReportCommand(), "run.jsonl", "--calibration", input.toString(), "-o", otherSpelling);
        assertRefused(new ReplayCommand(), input.toString(), "-o", otherSpelling);
    }

    @Test
    void aResultNeverTakesThePlaceOfTheTimeline(@TempDir Path folder) {
        String both = folder.resolve("x.json").toString();
        assertRefused(new SimulateCommand(), "s.yaml", "--timeline", both, "-o", both);
    }
}
