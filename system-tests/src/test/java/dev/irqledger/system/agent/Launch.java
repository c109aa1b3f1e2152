package dev.irqledger.system.agent;

import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Jdk;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds the command that starts one of the test applications, with only the libraries that it is given. */
final class Launch {
    static final Path APPS = Jars.ROOT.resolve("system-tests/target/test-classes");
    static final String COUNTING_AGENT = agent("recorder=none");

    private final List<String> command;
    private final List<Path> classPath = new ArrayList<>(List.of(APPS));

    Launch(int java) {
        command = Jdk.version(java).java("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData");
    }

    /** With the flags that keep Netty, Aeron, JNA and Byte Buddy from drawing warnings of their own. */
    static Launch forLibraries(int java, List<Path> jars) {
        Launch launch = new Launch(java).flags("-Dslf4j.internal.verbosity=ERROR");
        launch.classPath.addAll(0, jars);
        return java < 24
                ? launch
                : launch.flags("--enable-native-access=ALL-UNNAMED", "--sun-misc-unsafe-memory-access=allow");
    }

    static String agent(String options) {
        return "-javaagent:" + Jars.AGENT + "=" + options;
    }

    /** The jars on the tests' own class path whose names start in one of these ways. */
    static List<Path> libraries(String... prefixes) {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(Path::of)
                .filter(jar -> Stream.of(prefixes).anyMatch(jar.getFileName().toString()::startsWith))
                .toList();
    }

    static String joined(List<Path> paths) {
        return paths.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
    }

    Launch flags(String... flags) {
        command.addAll(List.of(flags));
        return this;
    }

    List<String> main(Class<?> app, String... arguments) {
        return flags("-cp", joined(classPath), app.getName()).flags(arguments).command;
    }

    List<String> command() {
        return command;
    }
}
