package dev.irqledger.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LineEndsTest {
    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r", "\r\n"})
    void aLineEndIsFoundAtEveryPlaceInAWordAndAcrossRefills(String end) {
        List<String> written = IntStream.range(1, 6000)
                .mapToObj(i -> "x".repeat(1 + i % 37) + List.of("", "\tx", "é").get(i % 3))
                .toList();
        Input input = Input.of(
                "text", new ByteArrayInputStream(String.join(end, written).getBytes(UTF_8)));

        List<String> read = new ArrayList<>();
        for (Lines lines = new Lines(input, 100); lines.next(); ) {
            read.add(new String(lines.buffer(), lines.offset(), lines.length(), UTF_8));
        }

        assertThat(read).isEqualTo(written);
    }
}
