package dev.irqledger.agent.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TraceFileTest {
    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    @Test
    void pidAndTimeAreFilledIn() {
        assertThat(TraceFile.expand("%p-%t-%%p-%x%", 42, Instant.parse("2026-01-02T03:04:05.678Z")))
                .isEqualTo("42-20260102T030405Z-%p-%x%");
    }

    @Test
    void anEmptyFileIsUsedAsItIs() throws IOException {
        Path empty = Files.createFile(folder.resolve("trace.jsonl"));

        assertThat(TraceFile.create(empty.toString(), warnings::add)).isEqualTo(empty);
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"a.b.jsonl, a.b-2.jsonl", "a.jsonl.gz, a-2.jsonl.gz", "a.gz, a-2.gz", "a, a-2", ".a, .a-2"})
    void aFileWithContentIsKept(String name, String sibling) throws IOException {
        Path existing = Files.writeString(folder.resolve(name), "precious");

        assertThat(TraceFile.create(existing.toString(), warnings::add))
                .isEqualTo(folder.resolve(sibling))
                .isEmptyFile();
        assertThat(existing).hasContent("precious");
        assertThat(warnings).singleElement().asString().contains(name, sibling);
    }

    @Test
    void aFolderIsNoTrace() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TraceFile.create(folder.toString(), warnings::add))
                .withMessageContainingAll("cannot write the trace " + folder, "file=PATH");
    }
}
