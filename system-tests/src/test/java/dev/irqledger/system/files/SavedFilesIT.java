package dev.irqledger.system.files;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SavedFilesIT {
    @TempDir
    private Path folder;

    static Stream<Arguments> inputs() {
        return Stream.of(Arguments.of("report", Stored.TRACE), Arguments.of("simulate", Stored.SCENARIO));
    }

    @ParameterizedTest
    @MethodSource("inputs")
    void aFileResavedOnWindowsAndPackedGivesTheSameResultFromAnyPathOrAPipe(String command, Path file)
            throws IOException {
        String expected = belowHeading(Jars.irqledger(folder, command, file));
        String text = "\ufeff" + Files.readString(file).replace("\n", "\r\n\r\n");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve("saved")))) {
            out.write(text.getBytes(UTF_16LE));
        }

        // The shell spells the accents, as this JVM's own locale may have none.
        String accented = "name=$(printf 'r\\303\\251seau \\303\\240 part.txt'); cp saved \"$name\"; ";
        assertThat(launcher(accented + "\"$0\" \"$1\" \"$name\"; status=$?; rm \"$name\"; exit $status", command))
                .isEqualTo(expected);
        assertThat(launcher("cat saved | \"$0\" \"$1\" -", command)).isEqualTo(expected);
    }

    /** Runs a script in the bare C locale, with a JVM that would write 1.234,5 if it were let. */
    private String launcher(String script, String command) throws IOException {
        Map<String, String> environment = Map.of(
                "LC_ALL", "C",
                "JAVA_HOME", System.getProperty("java.home"),
                "IRQLEDGER_JAVA_OPTS", "-XX:+UseG1GC -XX:TieredStopAtLevel=1 -Duser.language=tr -Duser.country=TR");
        List<String> shell =
                List.of("sh", "-c", script, Jars.ROOT.resolve("irqledger").toString(), command);
        try (Child child = Child.start(folder, environment, shell)) {
            return belowHeading(child.finish());
        }
    }

    /** The heading may name the file. */
    private static String belowHeading(Child.Result result) {
        return result.succeeded().out().substring(result.out().indexOf("\n\n"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"report", "replay"})
    void aMissingEmptyOrForeignTraceIsNamedAsThat(String command) throws IOException {
        Files.createFile(folder.resolve("empty"));
        Files.writeString(folder.resolve("foreign"), "{\"level\":\"info\"}\n");

        for (Map.Entry<String, String> bad : Map.of(
                        "missing", "no such file", "empty", "is empty", "foreign", "irqledger trace")
                .entrySet()) {
            Child.Result result = Jars.irqledger(folder, command, bad.getKey());
            assertThat(result.exit()).isEqualTo(2);
            assertThat(result.out()).isEmpty();
            assertThat(result.err())
                    .startsWith("irqledger: " + bad.getKey())
                    .contains(bad.getValue())
                    .hasLineCount(1);
        }
    }

    @Test
    void aTornTraceIsReportedWithAWarning() throws IOException {
        String whole = Files.readString(Stored.TRACE);
        Files.write(
                folder.resolve("torn"),
                whole.substring(0, whole.lastIndexOf("\"durationNs\"")).getBytes(UTF_8));

        Child.Result result = Jars.irqledger(folder, "report", "torn").succeeded();

        assertThat(result.out()).contains("cruncher", "reader");
        assertThat(result.err()).contains("the last line is torn");
    }
}
