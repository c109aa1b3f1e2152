package dev.irqledger.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** What every benchmark runs on: the packaged jars, this JVM and this machine. */
public final class Bench {
    private static final Path JARS =
            Path.of(System.getProperty("irqledger.root", "."), "target").toAbsolutePath();

    public static final Path AGENT_JAR = JARS.resolve("irqledger-agent.jar");
    public static final Path CLI_JAR = JARS.resolve("irqledger.jar");
    public static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

    private Bench() {}

    /** One line to print above a result. */
    public static String machine() throws IOException {
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            String cpu = lines.filter(line -> line.startsWith("model name"))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst()
                    .orElse(System.getProperty("os.arch"));
            return Runtime.getRuntime().availableProcessors() + " x " + cpu + ", Linux "
                    + System.getProperty("os.version") + ", Java " + Runtime.version();
        }
    }
}
