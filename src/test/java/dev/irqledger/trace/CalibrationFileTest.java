package dev.irqledger.trace;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.irqledger.input.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalibrationFileTest {
    private static final Path STORED =
            Path.of(System.getProperty("irqledger.root"), "src/test/resources/compatibility/calibration-1.json");

    private static CalibrationFile read(byte[] content) throws IOException {
        Path file = Files.createTempFile("calibration", ".json");
        try {
            return CalibrationFile.read(Files.write(file, content));
        } finally {
            Files.delete(file);
        }
    }

    private static CalibrationFile read(String text) throws IOException {
        return read(text.getBytes(UTF_8));
    }

    @Test
    void aFileOfFormat1KeepsItsFigures() {
        CalibrationFile stored = CalibrationFile.read(STORED);

        assertThat(stored.costs()).isEqualTo(new Calibration(12_817, 1531, 1912, 907, 15_766, 6108, 1968, 10));
        assertThat(stored.cpuModel()).isEqualTo("AMD EPYC");
    }

    @Test
    void neitherTheEncodingNorUnknownFieldsMatter() throws IOException {
        String text = Files.readString(STORED)
                .replace("\"host\"", "\"later\": {\"a\": [1]}, \"host\"")
                .replace("\n", "\r\n\r\n");

        assertThat(read(text.getBytes(UTF_16))).isEqualTo(CalibrationFile.read(STORED));
        assertThat(read("\uFEFF" + text)).isEqualTo(CalibrationFile.read(STORED));
    }

    @Property(seed = "1", tries = 100)
    void whatIsWrittenIsReadBack(
            @ForAll @Size(8) List<@IntRange(max = 2_000_000) Integer> n,
            @ForAll @CharRange(from = '\0', to = '\u04ff') String text)
            throws IOException {
        Calibration costs =
                new Calibration(n.get(0), n.get(1), n.get(2), n.get(3), n.get(4), n.get(5), n.get(6), n.get(7));
        CalibrationFile written = new CalibrationFile("2026-01-01T00:00:00Z", text, "6.8", "cpu", text, costs);

        assertThat(read(written.toJson())).isEqualTo(written);
    }

    @Property(seed = "2", tries = 300)
    void aDamagedFileIsReadOrRefusedByName(@ForAll @IntRange(max = 400) int at, @ForAll byte value) throws IOException {
        byte[] content = Files.readAllBytes(STORED);
        content[at] = value;
        try {
            assertThat(read(content).costs().entryNs()).isBetween(0L, 2_000_000L);
        } catch (BadInputException refused) {
            assertThat(refused).hasMessageContaining(".json");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "version" : 1         | "version" : 2            | has format version 2, and this irqledger reads up to 1
            "entryNs"             | "entryNS"                | "entryNs" is missing
            12817                 | "12817"                  | "entryNs" must be a whole number
            12817                 | -1                       | "entryNs" must be a whole number
            12817                 | 12.8                     | "entryNs" must be a whole number
            12817                 | 99999999999              | must be from 0 to 2000000
            12817                 | 12817, "entryNs": 5      | line 9: this is not a calibration (Duplicate
            irqledger-calibration | irqledger-trace          | this is a trace, not a calibration
            }                     | } {}                     | more follows the calibration
            }                     | ``                       | this is not a calibration (Unexpected end-of-input
            """)
    void aMistakeIsNamed(String from, String to, String message) throws IOException {
        String text = Files.readString(STORED).replace(from, to);

        assertThatThrownBy(() -> read(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }
}
