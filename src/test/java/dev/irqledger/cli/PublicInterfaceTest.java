package dev.irqledger.cli;

import static dev.irqledger.cli.InProcess.STORED;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.irqledger.agent.options.AgentOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** Pins the names that users' programs rely on. The metrics have a test of their own. */
class PublicInterfaceTest {
    private static final Path TRACE = STORED.resolve("trace-1-ebpf.jsonl");
    private static final Path SCENARIO = STORED.resolve("scenario-1.yaml");

    private final Set<String> names = new TreeSet<>();

    @Test
    void noNameIsLostAndEachNewOneIsPinned() throws IOException {
        Irqledger.commandLine().getSubcommands().forEach(this::addFlags);
        AgentOptions.NAMES.forEach(option -> names.add("agent " + option));
        addFields("json report ", InProcess.json("report", TRACE));
        addFields("json replay ", InProcess.json("replay", TRACE));
        addFields("json simulate ", InProcess.json("simulate", SCENARIO));
        addColumns("report", TRACE, "--table=threads");
        addColumns("report", TRACE, "--table=findings");
        addColumns("replay", TRACE, "--policy=isa");
        addColumns("simulate", SCENARIO, "--policy=isa");
        addJavaApi("dev.irqledger.accounting", "dev.irqledger.scheduling");
        Path current = Files.write(Path.of("target/interface.txt"), names);

        List<String> pinned = Files.readAllLines(STORED.resolve("interface.txt"));
        assertThat(pinned).as("released names, which must keep working").isSubsetOf(names);
        assertThat(names).as("new names; pin them by copying %s", current).isSubsetOf(pinned);
    }

    @Test
    void everyCommandsHelpHasExamples() {
        assertThat(Irqledger.commandLine().getSubcommands().keySet())
                .isNotEmpty()
                .allSatisfy(command -> assertThat(InProcess.output(command, "--help"))
                        .containsSubsequence("Example", "irqledger " + command));
    }

    private void addJavaApi(String... packages) {
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages(packages).stream()
                        .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                        .flatMap(type -> type.getMembers().stream())
                        .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                        .forEach(member -> names.add("java " + member.getFullName()));
    }

    private void addFlags(String name, CommandLine command) {
        command.getCommandSpec().optionsMap().keySet().forEach(flag -> names.add("flag " + name + " " + flag));
    }

    /** A finding's figures are left out: which findings a trace yields may change. */
    private void addFields(String path, JsonNode node) {
        if (node.isArray()) {
            node.forEach(element -> addFields(path, element));
        } else if (!path.endsWith(".figures")) {
            node.properties().forEach(field -> {
                names.add(path + "." + field.getKey());
                addFields(path + "." + field.getKey(), field.getValue());
            });
        }
    }

    private void addColumns(String command, Path file, String option) {
        String header = InProcess.output(command, file, option, "--format=csv")
                .lines()
                .findFirst()
                .orElseThrow();
        String[] columns = header.split(",");
        for (int i = 0; i < columns.length; i++) {
            names.add("csv " + command + " " + option + " column " + (i + 1) + " " + columns[i]);
        }
    }
}
