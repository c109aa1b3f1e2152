package dev.irqledger.scenario;

import dev.irqledger.input.BadInputException;
import dev.irqledger.input.Input;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.reader.ReaderException;

/** Parses YAML into nodes that know their lines. Nothing is constructed from them, so a tag can name no class. */
final class YamlFile {
    private YamlFile() {}

    static Value read(Input input) {
        String text = text(input);
        var options = new LoaderOptions();
        options.setNestingDepthLimit(ScenarioLimits.NESTING);
        options.setMaxAliasesForCollections(ScenarioLimits.ENTRIES);
        Node root;
        try {
            root = new Yaml(options).compose(new StringReader(text));
        } catch (MarkedYAMLException e) {
            Mark mark = e.getProblemMark();
            String line = mark == null ? "" : ":" + (mark.getLine() + 1);
            String context = e.getContext() == null ? "" : e.getContext() + ", ";
            throw new BadInputException(input.name() + line + ": not valid YAML: " + context + e.getProblem(), e);
        } catch (ReaderException e) {
            throw new BadInputException(input.name() + ": not a scenario: it holds control characters", e);
        } catch (YAMLException | NumberFormatException e) {
            throw new BadInputException(input.name() + ": not valid YAML: " + e.getMessage(), e);
        }
        if (root == null) {
            throw new BadInputException(input.name() + ": the scenario has nothing but comments");
        }
        return new Value(input.name(), "the scenario", root);
    }

    private static String text(Input input) {
        char[] text = new char[ScenarioLimits.CHARACTERS + 1];
        int length = 0;
        try {
            Reader reader = input.text();
            for (int read = 0;
                    read >= 0 && length < text.length;
                    read = reader.read(text, length, text.length - length)) {
                length += read;
            }
        } catch (IOException e) {
            throw input.unreadable(e);
        }
        if (length > ScenarioLimits.CHARACTERS) {
            throw new BadInputException(input.name() + ": over the limit of " + ScenarioLimits.CHARACTERS
                    + " characters for a scenario; a trace or a capture goes to 'irqledger replay'");
        }
        if (input.cutShort()) {
            throw new BadInputException(input.name() + ": the gzip data ends too early");
        }
        return new String(text, 0, length);
    }
}
