package dev.irqledger.trace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.irqledger.diagnose.Diagnostician;
import dev.irqledger.input.BadInputException;
import dev.irqledger.input.Input;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TraceReaderTest {
    @Property(seed = "1", tries = 40)
    void whatWasWrittenIsReadBack(@ForAll long seed, @ForAll Source source, @ForAll boolean packed) throws IOException {
        Heard played = new Heard();
        RandomRecording.play(seed, source, 5, played);

        Heard read = read(written(seed, source, packed ? ".gz" : ""));

        assertThat(read.records).isEqualTo(played.records);
        assertThat(read.warnings).isEmpty();
    }

    @Test
    void aTraceCutAtAnyByteGivesEveryWholeSampleAndAWarning() throws IOException {
        byte[] whole = written(1, Source.EBPF, "");
        String text = new String(whole, ISO_8859_1);
        for (int length = text.indexOf('\n'); length < whole.length - 1; length += 3) {
            long wholeSamples = text.substring(0, length + 1).split("]}\n", -1).length - 1;

            Heard read = read(Arrays.copyOf(whole, length));

            assertThat(read.samples).as("cut at %d", length).hasSize((int) wholeSamples);
            assertThat(read.warnings).isNotEmpty();
        }
    }

    @Property(seed = "2", tries = 300)
    void damageIsRefusedWithItsPlaceOrElseReported(@ForAll long seed, @ForAll Source source) throws IOException {
        Random random = new Random(seed);
        String text = new String(written(seed, source, ""), UTF_8);
        List<String> junk = List.of("", "-", "9999999999999", "null", "\"", "{", "]", ",", "\n", "0", ".5");
        int at = random.nextInt(text.length());
        String damaged = text.substring(0, at)
                + junk.get(random.nextInt(junk.size()))
                + text.substring(Math.min(text.length(), at + random.nextInt(4)));
        Diagnostician diagnostician = new Diagnostician(null, interval -> {});

        Throwable refusal = catchThrowable(() -> TraceReader.read(input(damaged.getBytes(UTF_8)), diagnostician));

        if (refusal == null) {
            assertThat(diagnostician.diagnosis().ledger().threads())
                    .allMatch(line -> line.paidNs() >= 0 && line.causedNs() >= 0 && line.correctedNs() >= 0);
        } else {
            assertThat(refusal).isInstanceOf(BadInputException.class).hasMessageContaining("trace");
        }
    }

    @Test
    void fieldsAndRecordsOfALaterVersionAreSkipped() throws IOException {
        String text = new String(written(1, Source.EBPF, ""), UTF_8);
        String later = text.replace("{\"", "{\"new\":{\"a\":[1,\"x\"]},\"").replace("\n", "\n{\"type\":\"novel\"}\n");

        assertThat(read(later.getBytes(UTF_8)).records).isEqualTo(read(text.getBytes(UTF_8)).records);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "version":1        | "version":2           | trace: trace format 2 is newer than format 1
            irqledger-trace    | something-else        | trace: not an irqledger trace
            {"type":"header"   | [{"type":"header"     | a trace has one JSON object a line
            "tickHz":250       | "tickHz":NaN          | trace:1: damaged record
            "tickHz":250       | "tickHz":-4           | trace:1: the header's
            "tid":1,"start     | "tid":-1,"start       | trace:2: damaged record
            "durationNs":1     | "durationNs":-1       | "durationNs" must be a whole number from 0
            "timeNs":200000000 | "timeNs":100000000    | overlaps the one before it
            {"type":"socket"   | <html>                | trace:7: damaged record
            """)
    void whatIsWrongIsNamed(String good, String bad, String message) throws IOException {
        String text = new String(written(1, Source.PROC, ""), UTF_8).replace(good, bad);

        assertThatThrownBy(() -> read(text.getBytes(UTF_8)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aTraceOfANewerFormatIsStillKnownAsOne(@TempDir Path folder) throws IOException {
        String newer = new String(written(1, Source.PROC, ""), UTF_8).replace("\"version\":1", "\"version\":2");

        assertThat(TraceReader.isTrace(Files.writeString(folder.resolve("newer"), newer)))
                .isTrue();
        assertThat(TraceReader.isTrace(Files.writeString(folder.resolve("report"), "{}")))
                .isFalse();
    }

    @Test
    void aLegacyCodePageIsNamedAsTheCause() throws IOException {
        byte[] saved = new String(written(1, Source.PROC, ""), UTF_8).getBytes(ISO_8859_1);

        assertThatThrownBy(() -> read(saved)).hasMessageContaining("trace:2:").hasMessageContaining("save it as UTF-8");
    }

    @Test
    void twoRecordingsAreNeverMixed() throws IOException {
        String first = new String(written(1, Source.PROC, ""), UTF_8);

        assertThatThrownBy(() -> read((first + first.replace("\"pid\":7", "\"pid\":8")).getBytes(UTF_8)))
                .hasMessageContaining("another recording");
    }

    @Test
    void aLaterPartInANewerFormatIsRefusedToo() throws IOException {
        String first = new String(written(1, Source.PROC, ""), UTF_8);
        String second = first.replace("\"version\":1", "\"version\":2").replace("\"part\":1", "\"part\":2");

        assertThatThrownBy(() -> read((first + second).getBytes(UTF_8))).hasMessageContaining("format 2 is newer");
    }

    private static byte[] written(long seed, Source source, String extension) throws IOException {
        Path file = Files.createTempFile("irqledger-", extension);
        try {
            try (TraceWriter writer = new TraceWriter(file, Rotation.NONE)) {
                RandomRecording.play(seed, source, 5, writer);
                writer.finish();
            }
            return Files.readAllBytes(file);
        } finally {
            Files.delete(file);
        }
    }

    private static Heard read(byte[] content) {
        Heard heard = new Heard();
        TraceReader.read(input(content), heard);
        return heard;
    }

    private static Input input(byte[] content) {
        return Input.of("trace", new ByteArrayInputStream(content));
    }
}
