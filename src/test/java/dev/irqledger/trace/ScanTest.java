package dev.irqledger.trace;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The fast path for samples may decline a line, but never reads one differently from the JSON parser. */
class ScanTest {
    private static final JsonFactory JSON = new JsonFactory();

    @Property(seed = "1", tries = 300)
    void takesWhatTheWriterWrites(@ForAll long seed) throws IOException {
        Sample sample = sample(new Random(seed));

        assertThat(scan(written(sample))).isEqualTo(sample);
    }

    @Test
    void declinesOrAgreesWithTheParserAfterAnyEditOfOneCharacter() throws IOException {
        String line = written(sample(new Random(3)));
        int taken = 0;
        for (int at = 0; at < line.length(); at++) {
            assertThat(scan(line.substring(0, at))).isNull();
            for (String edit : List.of("", "0", "9", "-", ",", ".", "e", " ", "\"", "}", "]", "99999999999999999999")) {
                for (int replaced = 0; replaced <= 1; replaced++) {
                    String edited = line.substring(0, at) + edit + line.substring(at + replaced);
                    Sample scanned = scan(edited);
                    if (scanned != null) {
                        assertThat(scanned).as(edited).isEqualTo(parse(edited));
                        taken++;
                    }
                }
            }
        }
        assertThat(taken).isGreaterThan(line.length());
    }

    private static String written(Sample sample) throws IOException {
        Print line = new Print();
        SampleJson.write(line, sample);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        line.moveTo(out);
        return out.toString(US_ASCII).strip();
    }

    private static Sample scan(String line) {
        return SampleJson.scan(new Scan(("x" + line + "}").getBytes(US_ASCII), 1, line.length()));
    }

    private static Sample parse(String line) throws IOException {
        try (JsonParser json = JSON.createParser(line)) {
            json.nextToken();
            Sample sample = SampleJson.readFields(json);
            assertThat(json.nextToken()).isNull();
            return sample;
        }
    }

    private static Sample sample(Random random) {
        Supplier<Long> n = () -> random.nextBoolean() ? 0 : random.nextLong(1L << random.nextInt(1, 50));
        return new Sample(
                n.get(),
                n.get(),
                n.get(),
                0,
                0,
                new NetSample(n.get(), n.get(), 0, n.get(), 0, n.get(), 0, n.get(), 0, n.get()),
                some(random, () -> new CpuSample(1, n.get(), 0, n.get(), 0, n.get(), 0, 0, n.get(), 0, 0, n.get())),
                some(random, () -> new ThreadSample(7, 0, n.get(), n.get(), n.get(), n.get(), random.nextBoolean())),
                some(random, () -> new SocketSample(n.get(), n.get(), n.get(), random.nextBoolean())),
                some(random, () -> new Reads(7, n.get(), n.get(), n.get(), n.get())),
                some(random, () -> new Work(0, random.nextInt(-2, 9), n.get(), n.get(), 0, n.get(), 0, n.get(), 0)));
    }

    private static <T> List<T> some(Random random, Supplier<T> row) {
        return Stream.generate(row).limit(random.nextInt(4)).toList();
    }
}
