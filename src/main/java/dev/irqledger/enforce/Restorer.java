package dev.irqledger.enforce;

import dev.irqledger.host.control.NamespaceFiles;
import dev.irqledger.host.control.NetworkNamespace;
import dev.irqledger.input.BadInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Puts back what killed enforcers left changed. */
public final class Restorer {
    private Restorer() {}

    /** A sentence for each device that was dealt with, and one for each that could not be. */
    public record Result(List<String> outcomes, List<String> failures) {}

    /** Takes each device whose name is wanted. One that fails does not stop the others. */
    public static Result restore(Predicate<String> wanted) {
        List<String> outcomes = new ArrayList<>();
        List<String> failures = new ArrayList<>();
        for (StateFile file : StateFile.all()) {
            try (FileChannel lock = file.lock().orElse(null)) {
                Optional<OldState> old = file.read().filter(state -> wanted.test(state.device()));
                if (old.isPresent()) {
                    outcomes.add(lock == null ? stillEnforced(old.get()) : restore(file, old.get()));
                }
            } catch (IOException | BadInputException e) {
                failures.add(String.valueOf(e.getMessage()));
            }
        }
        return new Result(outcomes, failures);
    }

    private static String stillEnforced(OldState old) {
        return old.device() + " is left alone: its enforcer, process " + old.enforcerPid() + ", is still running.";
    }

    private static String restore(StateFile file, OldState old) throws IOException {
        Path place = NamespaceFiles.all().get(old.namespace());
        boolean restored = false;
        if (place != null) {
            try (NetworkNamespace namespace = NetworkNamespace.join(place)) {
                restored = old.restoreIn(namespace);
            }
        }
        file.delete();
        return restored
                ? "Restored " + old.device() + "."
                : old.device() + " (" + old.hardwareAddress() + ") is gone from its network namespace. If it has only"
                        + " moved, write " + old.threaded() + " to its threaded file in /sys/class/net.";
    }
}
