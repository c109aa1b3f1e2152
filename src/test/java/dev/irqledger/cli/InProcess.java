package dev.irqledger.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The command line, run inside the test's JVM. */
final class InProcess {
    /** Files that a release wrote or read. They are never edited. */
    static final Path STORED = Path.of(System.getProperty("irqledger.root"), "src/test/resources/compatibility");

    private InProcess() {}

    /** Standard output of a run that must succeed. */
    static String output(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Irqledger.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(Stream.of(arguments).map(Object::toString).toArray(String[]::new));
        assertThat(status).as(err.toString()).isZero();
        return out.toString();
    }

    static JsonNode json(String command, Path file) throws JsonProcessingException {
        return new ObjectMapper().readTree(output(command, file, "--format=json"));
    }
}
