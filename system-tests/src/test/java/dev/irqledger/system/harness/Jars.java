package dev.irqledger.system.harness;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The packaged product. */
public final class Jars {
    public static final Path ROOT = Path.of(System.getProperty("irqledger.root"));
    public static final Path AGENT = ROOT.resolve("target/irqledger-agent.jar");
    public static final Path CLI = ROOT.resolve("target/irqledger.jar");

    private Jars() {}

    /** The command {@code irqledger arguments...}, on a JVM set to start quickly. */
    public static List<String> command(Object... arguments) {
        List<String> command = Jdk.current().java("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-jar", CLI);
        Stream.of(arguments).map(Object::toString).forEach(command::add);
        return command;
    }

    /** Runs {@code irqledger arguments...} in a folder, to its end. */
    public static Child.Result irqledger(Path folder, Object... arguments) throws IOException {
        return Child.run(folder, command(arguments));
    }
}
