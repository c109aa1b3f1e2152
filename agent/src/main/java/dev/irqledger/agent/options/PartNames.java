package dev.irqledger.agent.options;

import java.nio.file.Path;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The files of a recording that has a {@code maxsize}: {@code run.jsonl.gz}, {@code run.part2.jsonl.gz} and so on. */
public final class PartNames {
    private static final Pattern EXTENSION = Pattern.compile("(\\.[^.]*)??(\\.gz)?$");

    private PartNames() {}

    public static Path of(Path first, int part) {
        String name = String.valueOf(first.getFileName());
        int at = extensionStart(name);
        return first.resolveSibling(name.substring(0, at) + ".part" + part + name.substring(at));
    }

    /** A recording with a {@code maxtotal} deletes its first part, and so frees that name while the others are taken. */
    public static boolean existAfter(Path first) {
        String name = String.valueOf(first.getFileName());
        int at = extensionStart(name);
        Pattern later = Pattern.compile(
                Pattern.quote(name.substring(0, at)) + "\\.part\\d+" + Pattern.quote(name.substring(at)));
        String[] siblings = first.toAbsolutePath().resolveSibling(".").toFile().list();
        for (String sibling : Objects.requireNonNullElse(siblings, new String[0])) {
            if (later.matcher(sibling).matches()) {
                return true;
            }
        }
        return false;
    }

    private static int extensionStart(String name) {
        Matcher extension = EXTENSION.matcher(name);
        return extension.find() ? extension.start() : name.length();
    }
}
