package dev.irqledger.calibrate;

import dev.irqledger.host.HostFacts;
import dev.irqledger.input.BadInputException;
import dev.irqledger.trace.CalibrationFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a host's calibration is kept: with the user who measured it, or else where an administrator put it for all. */
public final class CalibrationStore {
    public static final Path FOR_ALL_USERS = Path.of("/etc/irqledger/calibration.json");

    private final HostFacts host;
    private final Path own;
    private final Path shared;

    public CalibrationStore(HostFacts host) {
        this(host, stateHome(System.getenv("XDG_STATE_HOME")), FOR_ALL_USERS);
    }

    CalibrationStore(HostFacts host, Path stateHome, Path shared) {
        this.host = host;
        // Several hosts may share one home folder.
        this.own = stateHome.resolve("irqledger/calibration-" + host.hostName().replaceAll("[^\\w.-]", "_") + ".json");
        this.shared = shared;
    }

    /** The XDG specification has a relative path ignored. */
    private static Path stateHome(@Nullable String given) {
        return given != null && given.startsWith("/")
                ? Path.of(given)
                : Path.of(System.getProperty("user.home"), ".local/state");
    }

    /** The file that {@link #load} reads, if there is one. */
    public Optional<Path> file() {
        return Stream.of(own, shared).filter(Files::isRegularFile).findFirst();
    }

    /** Never fails: a file that is damaged, or is another machine's, costs a warning. */
    public Optional<CalibrationFile> load(Consumer<String> warnings) {
        try {
            return file().map(CalibrationFile::read).filter(kept -> fits(kept, warnings));
        } catch (BadInputException e) {
            warnings.accept("the kept calibration was not used: " + e.getMessage());
            return Optional.empty();
        }
    }

    private boolean fits(CalibrationFile kept, Consumer<String> warnings) {
        String remedy = "; run 'irqledger calibrate' again";
        if (!kept.cpuModel().equals(host.cpuModel())) {
            warnings.accept(
                    "the kept calibration was not used: it is of another processor, " + kept.cpuModel() + remedy);
            return false;
        } else if (!kept.kernel().equals(host.kernel())) {
            warnings.accept("the calibration was measured under another kernel, " + kept.kernel() + remedy);
        }
        return true;
    }

    /** Replaces the user's own in one step, as a recorder may be reading it. Returns where it is. */
    public Path save(CalibrationFile calibration) throws IOException {
        Files.createDirectories(own.getParent());
        Path draft = own.resolveSibling(
                own.getFileName() + "." + ProcessHandle.current().pid());
        try {
            Files.writeString(draft, calibration.toJson());
            return Files.move(draft, own, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}
