package dev.irqledger.system.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An installed JDK. */
public record Jdk(Path home) {
    private static final Path INSTALLED = Path.of("/usr/lib/jvm");

    /** The one that runs the tests. */
    public static Jdk current() {
        return new Jdk(Path.of(System.getProperty("java.home")));
    }

    /** Finds a feature release through {@code JAVA<version>_HOME} or under /usr/lib/jvm, or else skips the test. */
    public static Jdk version(int feature) {
        Optional<Path> home = Stream.of(
                        Stream.ofNullable(System.getenv("JAVA" + feature + "_HOME"))
                                .map(Path::of),
                        Stream.of(current().home),
                        installed().stream())
                .flatMap(homes -> homes)
                .filter(candidate -> isRelease(candidate, feature))
                .findFirst();
        Needs.optional(home.isPresent(), "Java " + feature + " is not installed");
        return new Jdk(home.orElseThrow());
    }

    private static List<Path> installed() {
        try (Stream<Path> homes = Files.list(INSTALLED)) {
            return homes.sorted().toList();
        } catch (IOException noSuchFolder) {
            return List.of();
        }
    }

    private static boolean isRelease(Path home, int feature) {
        try {
            return Files.isExecutable(home.resolve("bin/java"))
                    && Files.exists(home.resolve("release"))
                    && Pattern.compile("JAVA_VERSION=\"" + feature + "\\b")
                            .matcher(Files.readString(home.resolve("release")))
                            .find();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The command {@code java arguments...}, to which more may be added. */
    public List<String> java(Object... arguments) {
        List<String> command = new ArrayList<>(List.of(home.resolve("bin/java").toString()));
        Stream.of(arguments).map(Object::toString).forEach(command::add);
        return command;
    }
}
