package dev.irqledger.fuzz;

import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.irqledger.agent.counters.CountersTarget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.ThrowingConsumer;

/** Gives each fuzz target its seeds, and every input that once broke it. {@code benchmarks/fuzz} looks for more. */
class CorpusTest {
    private static final Path CORPUS = Path.of(System.getProperty("irqledger.root"), "src/test/resources/fuzz");

    @TestFactory
    List<DynamicTest> traces() throws IOException {
        return inputs("trace", TraceTarget::fuzzerTestOneInput);
    }

    @TestFactory
    List<DynamicTest> captures() throws IOException {
        return inputs("capture", CaptureTarget::fuzzerTestOneInput);
    }

    @TestFactory
    List<DynamicTest> scenarios() throws IOException {
        return inputs("scenario", ScenarioTarget::fuzzerTestOneInput);
    }

    @TestFactory
    List<DynamicTest> procFiles() throws IOException {
        return inputs("proc", ProcTarget::fuzzerTestOneInput);
    }

    @TestFactory
    List<DynamicTest> counters() throws IOException {
        return inputs("counters", CountersTarget::fuzzerTestOneInput);
    }

    private static List<DynamicTest> inputs(String folder, ThrowingConsumer<byte[]> target) throws IOException {
        try (Stream<Path> files = Files.list(CORPUS.resolve(folder))) {
            return files.sorted()
                    .map(file ->
                            dynamicTest(file.getFileName().toString(), () -> target.accept(Files.readAllBytes(file))))
                    .toList();
        }
    }
}
