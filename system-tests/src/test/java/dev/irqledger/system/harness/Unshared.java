package dev.irqledger.system.harness;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Runs a command in a namespace of its own, which goes when the command ends. */
public final class Unshared {
    private Unshared() {}

    /** The command, after a shell has prepared the namespace. Where that is refused, the test is skipped. */
    public static List<String> command(Path folder, String flags, String preparation, List<String> command)
            throws IOException {
        List<String> unshare = new ArrayList<>(List.of(Needs.program("unshare").toString()));
        unshare.addAll(List.of(flags.split(" ")));
        if (!Needs.isRoot()) {
            unshare.add("--map-root-user");
        }
        unshare.addAll(List.of("sh", "-ec", preparation + "\nexec \"$@\"", "sh"));
        Child.Result trial = Child.run(folder, concat(unshare, List.of("true")));
        Needs.optional(trial.exit() == 0, "namespaces are refused: " + trial.err());
        return concat(unshare, command);
    }

    private static List<String> concat(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
