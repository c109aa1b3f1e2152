package dev.irqledger.system.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Jdk;
import dev.irqledger.system.harness.Needs;
import dev.irqledger.system.harness.OrdinaryUser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The release archive, unpacked. */
class ReleaseIT {
    private static final String NAME = "irqledger-" + System.getProperty("irqledger.version");

    @TempDir
    private static Path folder;

    private static Path home;

    @BeforeAll
    static void unpack() throws IOException {
        Path place = Files.createDirectory(folder.resolve("my tools"));
        Child.run(place, List.of("tar", "xzf", Jars.ROOT + "/target/" + NAME + ".tar.gz"))
                .succeeded();
        home = place.resolve(NAME);
        assertThat(place.toFile().list()).containsExactly(NAME);
    }

    @Test
    void anOrdinaryUserRunsTheDemoThroughALink() throws IOException {
        Path link = Files.createSymbolicLink(folder.resolve("irqledger"), home.resolve("bin/irqledger"));
        List<String> demo = OrdinaryUser.command(folder, List.of(link.toString(), "demo", "--duration", "1s"));

        try (Child child = Child.start(folder, Map.of("JAVA_HOME", System.getProperty("java.home")), demo)) {
            assertThat(child.finish().succeeded().out()).contains("Ledger of", "Replay of", "packets of reader");
        }
    }

    @Test
    void bashCompletesCommandsAndTheirOptions() throws IOException {
        String script = "source completion/irqledger.bash; "
                + "try() { COMP_WORDS=(irqledger $1); COMP_LINE=\"irqledger $1\"; "
                + "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _complete_irqledger; echo \"${COMPREPLY[@]}\"; }; "
                + "try sim; try 'report --cal'";

        Child.Result result = Child.run(home, List.of(Needs.program("bash").toString(), "-c", script));

        assertThat(result.succeeded().out().lines()).containsExactly("simulate", "--calibration");
    }

    @ParameterizedTest
    @ValueSource(strings = {"irqledger.jar", "irqledger-agent.jar"})
    void everyBundledLibraryHasItsNotice(String jar) throws IOException {
        List<String> noticed = Pattern.compile("`([^`]+/)` \\|")
                .matcher(Files.readString(home.resolve("THIRD-PARTY-NOTICES.md")))
                .results()
                .map(match -> match.group(1))
                .toList();

        try (JarFile file = new JarFile(home.resolve("lib").resolve(jar).toFile())) {
            assertThat(file.stream().map(JarEntry::getName))
                    .filteredOn(name -> name.matches(".*\\.(class|js)") && !name.startsWith("META-INF/versions/"))
                    .filteredOn(name -> !name.startsWith("dev/irqledger/") || name.contains("/asm/"))
                    .isNotEmpty()
                    .allMatch(name -> noticed.stream().anyMatch(name::startsWith));
        }
        assertThat(home.resolve("LICENSE")).content().contains("Apache License");
        assertThat(home.resolve("licenses/jackson-core/META-INF/NOTICE")).isNotEmptyFile();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"report TRACE -o page.html", "replay TRACE", "simulate scenarios/multi-core.yaml --policy isa"})
    void theOfflineCommandsLoadNothingThatIsForLinux(String arguments) throws IOException {
        List<String> command = Jdk.current()
                .java("-XX:TieredStopAtLevel=1", "-Dos.name=Mac OS X", "-verbose:class", "-jar", "lib/irqledger.jar");
        for (String word : arguments.split(" ")) {
            command.add(word.replace("TRACE", Stored.TRACE.toString()));
        }

        assertThat(Child.run(home, command).succeeded().out().lines())
                .anyMatch(line -> line.contains(" dev.irqledger.input.Input "))
                .noneMatch(line -> line.matches(".* (com\\.sun\\.jna|oshi|dev\\.irqledger\\.host\\.[a-z]+)\\..*"));
    }
}
