package dev.irqledger.system.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Traces past the stated limits, in a heap of 128 MB. */
class LimitsIT {
    private static final String LONGEST_NAME = "\u0436".repeat(256);

    @TempDir
    private Path folder;

    /** A trace's header, then {@code start}, then so many pieces. */
    record Excess(String message, String start, int pieces, IntFunction<String> piece) {
        @Override
        public String toString() {
            return message;
        }
    }

    static Stream<Excess> excesses() {
        return Stream.of(
                new Excess("limit of 8", "{\"type\":\"warning\",\"message\":\"", 200_000, i -> "x".repeat(1000)),
                new Excess("nesting depth", "{\"type\":\"later\",\"x\":", 100_000, i -> "["),
                new Excess(
                        "limit of 100000 entries",
                        "{\"type\":\"sample\",\"timeNs\":1,\"reads\":[",
                        2_000_000,
                        i -> i < 1_999_999 ? "{}," : "{}]}\n"),
                new Excess("limit of 256 characters", "", 1, i -> thread(1, LONGEST_NAME + "x")),
                new Excess("limit of 50000 threads", "", 60_000, i -> thread(i + 1, LONGEST_NAME)),
                new Excess("limit of 50000 sockets", "", 60_000, i -> socket(i + 1)));
    }

    private static String thread(int tid, String name) {
        return "{\"type\":\"thread\",\"tid\":" + tid + ",\"name\":\"" + name + "\",\"policy\":\"normal\"}\n";
    }

    private static String socket(int inode) {
        return "{\"type\":\"socket\",\"inode\":" + inode + ",\"localAddress\":\"" + LONGEST_NAME + "\"}\n";
    }

    @ParameterizedTest
    @MethodSource("excesses")
    void theRefusalNamesTheLimit(Excess excess) throws IOException {
        Child.Result result = report("-Xmx128m", excess);

        assertThat(result.err()).contains(excess.message()).hasLineCount(1);
        assertThat(result.exit()).isEqualTo(2);
    }

    @Test
    void aHeapThatIsTooSmallIsNamedWithTheRemedy() throws IOException {
        Child.Result result = report("-Xmx24m", new Excess("", "", 49_000, i -> thread(i + 1, LONGEST_NAME)));

        assertThat(result.err()).contains("out of memory", "-Xmx").hasLineCount(1);
        assertThat(result.exit()).isEqualTo(1);
    }

    private Child.Result report(String heap, Excess excess) throws IOException {
        try (Writer out = Files.newBufferedWriter(folder.resolve("trace"))) {
            out.write(Files.readAllLines(Stored.TRACE).get(0) + "\n" + excess.start());
            for (int i = 0; i < excess.pieces(); i++) {
                out.write(excess.piece().apply(i));
            }
        }
        List<String> command = Jars.command("report", "trace");
        command.add(1, heap);
        return Child.run(folder, command);
    }
}
