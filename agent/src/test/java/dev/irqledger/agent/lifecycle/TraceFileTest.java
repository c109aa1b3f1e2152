package dev.irqledger.agent.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
    void anEmptyFileIsUsedAsItIs() throws IOException {
        Path empty = Files.createFile(folder.resolve("trace.jsonl"));

        assertThat(claim(empty)).isEqualTo(empty);
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"a.b.jsonl, a.b-2.jsonl", "a.jsonl.gz, a-2.jsonl.gz", "a.gz, a-2.gz", "a, a-2", ".a, .a-2"})
    void aFileWithContentIsKept(String name, String sibling) throws IOException {
        Path existing = Files.writeString(folder.resolve(name), "precious");

        assertThat(claim(existing)).isEqualTo(folder.resolve(sibling)).isEmptyFile();
        assertThat(existing).hasContent("precious");
        assertThat(warnings).singleElement().asString().contains(name, sibling);
    }

    @ParameterizedTest
    @CsvSource({"a.part7.jsonl.gz, a-2.jsonl.gz", "b.part7.jsonl.gz, a.jsonl.gz", "a.part7.jsonl, a.jsonl.gz"})
    void soAreTheLaterPartsOfARecordingWhoseFirstIsGone(String existing, String chosen) throws IOException {
        Files.writeString(folder.resolve(existing), "precious");

        assertThat(claim(folder.resolve("a.jsonl.gz"))).hasFileName(chosen);
    }

    @Test
    void aFolderIsNoTrace() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> claim(folder))
                .withMessageContainingAll("cannot write the trace " + folder, "file=PATH");
    }

    private Path claim(Path wanted) {
        return TraceFile.claim(wanted.toString(), true, warnings::add).path();
    }
}
