package dev.irqledger.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.irqledger.input.BadInputException;
import dev.irqledger.ledger.Bookkeeper;
import dev.irqledger.ledger.Ledger;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TraceWriterTest {
    private static final int SAMPLES = 100;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"run.jsonl", "run.jsonl.gz"})
    void eachSampleCanBeReadAsSoonAsItIsWritten(String name) {
        Heard heard = new Heard();
        try (TraceWriter writer = new TraceWriter(folder.resolve(name), Rotation.NONE)) {
            RandomRecording.play(1, Source.PROC, 3, writer);

            TraceReader.read(List.of(folder.resolve(name)), heard);
        }

        assertThat(heard.samples).hasSize(3);
        assertThat(heard.warnings).singleElement().asString().contains("has no end");
    }

    @ParameterizedTest
    @ValueSource(strings = {"run.jsonl", "run.jsonl.gz"})
    void partsGiveTheWholeLedgerTogetherAndNameTheirThreadsAlone(String name) throws IOException {
        Bookkeeper unrotated = new Bookkeeper();
        RandomRecording.play(1, Source.EBPF, SAMPLES, unrotated);

        List<Path> parts = rotate(name, new Rotation(8000, 0));

        assertThat(parts).hasSizeGreaterThan(3).contains(folder.resolve(name.replace("run", "run.part2")));
        assertThat(ledger(parts)).isEqualTo(unrotated.ledger());
        for (Path part : parts) {
            Ledger alone = ledger(List.of(part));
            assertThat(alone.threads())
                    .isNotEmpty()
                    .allMatch(thread -> thread.name().startsWith("\"t"));
            assertThat(alone.sockets()).isNotEmpty().allMatch(socket -> socket.localPort() > 9000);
            assertThat(alone.warnings()).anyMatch(warning -> warning.contains("part"));
        }
    }

    @Test
    void theOldestPartsGoToKeepTheTotalUnderItsCap() throws IOException {
        List<Path> parts = rotate("run.jsonl", new Rotation(10_000, 45_000));

        Heard heard = new Heard();
        TraceReader.read(parts, heard);
        assertThat(parts.stream().mapToLong(part -> part.toFile().length()).sum())
                .isBetween(20_000L, 45_000L);
        assertThat(heard.samples.get(heard.samples.size() - 1).timeNs()).isEqualTo(SAMPLES * 100_000_000L);
        assertThat(heard.warnings).singleElement().asString().contains("are not all here");
    }

    @Test
    void anExistingFileIsNeverOverwritten() throws IOException {
        Path first = Files.writeString(folder.resolve("old.jsonl"), "precious");
        Path later = Files.writeString(folder.resolve("run.part2.jsonl"), "precious");

        assertThatThrownBy(() -> new TraceWriter(first, Rotation.NONE))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("never overwritten");
        assertThatThrownBy(() -> rotate("run.jsonl", new Rotation(8000, 0)))
                .hasMessageStartingWith(later.toString())
                .hasMessageContaining("never overwritten");
        assertThat(List.of(first, later)).allSatisfy(file -> assertThat(file).hasContent("precious"));
    }

    @Test
    void aSymbolicLinkIsNotFollowed() throws IOException {
        Path elsewhere = Files.createFile(folder.resolve("elsewhere"));
        Path link = Files.createSymbolicLink(folder.resolve("run.jsonl"), elsewhere);

        assertThatThrownBy(() -> new TraceWriter(link, Rotation.NONE)).hasMessageContaining("symbolic link");
        assertThat(elsewhere).isEmptyFile();
    }

    /** Returns the parts in the wrong order. */
    private List<Path> rotate(String name, Rotation rotation) throws IOException {
        try (TraceWriter writer = new TraceWriter(folder.resolve(name), rotation)) {
            RandomRecording.play(1, Source.EBPF, SAMPLES, writer);
            writer.finish();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted(Comparator.reverseOrder()).toList();
        }
    }

    private static Ledger ledger(List<Path> files) {
        Bookkeeper books = new Bookkeeper();
        TraceReader.read(files, books);
        return books.ledger();
    }
}
