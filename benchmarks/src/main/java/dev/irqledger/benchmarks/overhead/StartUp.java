package dev.irqledger.benchmarks.overhead;

import dev.irqledger.benchmarks.Bench;
import dev.irqledger.benchmarks.Mean;
import dev.irqledger.report.Table;
import dev.irqledger.units.Figures;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Times {@link FirstDatagram} from its launch: alone, under a plain agent, and under this one with its recorder. */
final class StartUp {
    private static final int ROUNDS = 10;

    private final String name;
    private final String expected;
    private final List<String> command = new ArrayList<>(List.of(Bench.JAVA.toString()));
    private final List<Double> readMs = new ArrayList<>();
    private final List<Double> exitMs = new ArrayList<>();

    private StartUp(String name, String expected, String... jvmOptions) {
        this.name = name;
        this.expected = expected;
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> entry.endsWith("classes") || entry.contains("byte-buddy"))
                .collect(Collectors.joining(File.pathSeparator));
        command.addAll(List.of(jvmOptions));
        command.addAll(List.of("-cp", classPath, FirstDatagram.class.getName()));
    }

    static String measure(Path folder) throws IOException, InterruptedException {
        StartUp control = new StartUp("none", "read");
        StartUp plain = new StartUp("plain AgentBuilder", PlainAgent.FIRED, "-javaagent:" + plainAgentJar(folder));
        List<StartUp> all = List.of(control, plain, new StartUp("irqledger", "read", "-javaagent:" + Bench.AGENT_JAR));
        for (int round = 0; round < ROUNDS; round++) {
            for (StartUp startUp : all) {
                startUp.launch(folder);
            }
        }
        Table table = new Table().left("agent").right("first datagram ms", "delay ms", "of plain delay", "exit ms");
        for (StartUp startUp : all) {
            Mean delay = startUp.delayOver(control);
            table.row(
                    startUp.name,
                    Mean.of(startUp.readMs).format(0),
                    delay.format(0),
                    Figures.percent(delay.value(), plain.delayOver(control).value()),
                    Mean.of(startUp.exitMs).format(0));
        }
        return "Start-up. Target: no more delay than a plain agent with one hook; the aim is half.\n" + table;
    }

    private void launch(Path folder) throws IOException, InterruptedException {
        long startNs = System.nanoTime();
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        try (BufferedReader output = process.inputReader(StandardCharsets.UTF_8)) {
            // On newer JDKs the plain agent draws warnings first.
            String said = output.lines()
                    .filter(line -> !line.startsWith("WARNING"))
                    .findFirst()
                    .orElse("");
            readMs.add((System.nanoTime() - startNs) / 1e6);
            if (process.waitFor() != 0 || !said.equals(expected)) {
                throw new IOException(command + " failed: " + said);
            }
            exitMs.add((System.nanoTime() - startNs) / 1e6);
        }
    }

    private Mean delayOver(StartUp control) {
        return Mean.of(IntStream.range(0, ROUNDS)
                .mapToObj(round -> readMs.get(round) - control.readMs.get(round))
                .toList());
    }

    /** Only a manifest: the classes are on every contender's class path. */
    private static Path plainAgentJar(Path folder) throws IOException {
        Manifest manifest = new Manifest();
        Attributes attributes = manifest.getMainAttributes();
        attributes.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        attributes.putValue("Premain-Class", PlainAgent.class.getName());
        attributes.putValue("Can-Retransform-Classes", "true");
        Path jar = folder.resolve("plain-agent.jar");
        new JarOutputStream(Files.newOutputStream(jar), manifest).close();
        return jar;
    }
}
