package dev.irqledger.system.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.host.proc.SmallFiles;
import dev.irqledger.system.apps.Echoes;
import dev.irqledger.system.harness.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A running {@link Echoes}, and what it would have printed had it run alone. */
final class EchoApp implements AutoCloseable {
    private final Child child;
    private final StringBuilder expected = new StringBuilder("listening\n");
    private long total;

    EchoApp(Path folder, Launch launch) throws IOException {
        this(folder, Map.of(), launch.main(Echoes.class));
    }

    EchoApp(Path folder, Map<String, String> environment, List<String> command) throws IOException {
        child = Child.start(folder, environment, command);
        child.awaitLine("listening");
    }

    Process process() {
        return child.process();
    }

    long pid() {
        return child.pid();
    }

    void awaitLine(String text) {
        child.awaitLine(text);
    }

    /** Returns once it has sent itself this many datagrams and read them. */
    void echo(int datagrams) throws IOException {
        child.send(Integer.toString(datagrams));
        child.awaitLine(expect(datagrams));
    }

    /** Ends it, asserts that its output and exit code are its own, and returns its standard error. */
    String finishUnharmed() {
        expect(1);
        Child.Result result = child.finish();
        assertThat(result.out()).as(result.err()).isEqualTo(expected.toString());
        assertThat(result.exit()).isEqualTo(Echoes.EXIT_CODE);
        return result.err();
    }

    /** Its one child process. */
    ProcessHandle recorder() {
        Child.waitUntil(
                "the recorder starting", () -> process().children().findAny().isPresent());
        assertThat(process().descendants()).hasSize(1);
        return process().children().findAny().orElseThrow();
    }

    /** Where a process's descriptors point, by their paths in /proc. */
    static Map<Path, String> descriptors(long pid) {
        Map<Path, String> targets = new HashMap<>();
        Path folder = Path.of("/proc/" + pid + "/fd");
        for (String number : SmallFiles.list(folder)) {
            try {
                targets.put(
                        folder.resolve(number),
                        Files.readSymbolicLink(folder.resolve(number)).toString());
            } catch (IOException closedMeanwhile) {
                continue;
            }
        }
        return targets;
    }

    /** The descriptors of the agent's counters: one while it counts. */
    static List<Path> counters(long pid) {
        Map<Path, String> descriptors = descriptors(pid);
        descriptors.values().removeIf(target -> !target.contains("irqledger-counters-"));
        return List.copyOf(descriptors.keySet());
    }

    private String expect(int datagrams) {
        total += datagrams;
        expected.append("total ").append(total).append(".\n");
        return "total " + total + ".";
    }

    @Override
    public void close() {
        child.close();
    }
}
