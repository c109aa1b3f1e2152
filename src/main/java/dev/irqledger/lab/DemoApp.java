package dev.irqledger.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.irqledger.agent.options.AgentOptions;
import dev.irqledger.demo.Line;
import dev.irqledger.record.OwnJars;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/**
 * A demo app in a child JVM. The app ends when its standard input does, so it cannot outlive this process. For use by
 * one thread at a time.
 */
public final class DemoApp implements AutoCloseable {
    private static final int EXIT_LIMIT_SECONDS = 20;

    private final Process process;
    private final BufferedReader output;
    private final List<Line> unclaimed = new ArrayList<>();
    private final List<String> otherOutput = new ArrayList<>();
    private final List<Line> threads;

    /** Starts a process, here or in a namespace. */
    public interface Starter {
        Process start(ProcessBuilder builder) throws IOException;
    }

    private DemoApp(Process process) throws IOException {
        this.process = process;
        output = process.inputReader(UTF_8);
        await("ready");
        threads = List.copyOf(unclaimed);
        unclaimed.clear();
    }

    /** Returns once the app is ready for commands. */
    public static DemoApp start(Starter starter, List<String> jvmOptions, Class<?> main, List<String> arguments)
            throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-XX:+UseSerialGC", "-XX:-UsePerfData", "-Xmx256m"));
        command.addAll(jvmOptions);
        command.addAll(List.of("-cp", OwnJars.holding(main).toString(), main.getName()));
        command.addAll(arguments);
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().keySet().removeAll(AgentOptions.JVM_VARIABLES);
        return new DemoApp(starter.start(builder));
    }

    public int pid() {
        return (int) process.pid();
    }

    public int tid(String thread) {
        return thread(thread).integer("tid");
    }

    public int port(String reader) {
        return thread(reader).integer("port");
    }

    /** Gives a command, written as for {@link String#format}, and does not wait for its answer. */
    public void tell(String command, Object... values) throws IOException {
        process.getOutputStream().write((String.format(Locale.ROOT, command, values) + "\n").getBytes(UTF_8));
        process.getOutputStream().flush();
    }

    /** The oldest line of this kind not yet returned. The app's own time limit bounds the wait. */
    public Line await(String kind) throws IOException {
        while (true) {
            for (int i = 0; i < unclaimed.size(); i++) {
                if (unclaimed.get(i).kind().equals(kind)) {
                    return unclaimed.remove(i);
                }
            }
            if (!readLine()) {
                throw new IOException("a demo app ended before it said \"" + kind + "\": " + otherOutput);
            }
        }
    }

    /** Ends the app in the normal way, and returns the lines that were not awaited. */
    public List<Line> stop() throws IOException {
        process.getOutputStream().close();
        try {
            if (!process.waitFor(EXIT_LIMIT_SECONDS, TimeUnit.SECONDS)) {
                process.destroyForcibly();
                throw new IOException("the demo app with pid " + pid() + " did not end when told to, and was killed");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while a demo app was ending");
        }
        output.lines().forEach(this::keep);
        return List.copyOf(unclaimed);
    }

    /** What the app and its JVM printed outside the line protocol, such as a warning from the agent. */
    public List<String> otherOutput() {
        return List.copyOf(otherOutput);
    }

    @Override
    public void close() throws IOException {
        if (process.isAlive()) {
            stop();
        }
    }

    private Line thread(String name) {
        return threads.stream()
                .filter(line -> line.text("name").equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("no thread " + name + " among " + threads));
    }

    private boolean readLine() throws IOException {
        String text = output.readLine();
        if (text != null) {
            keep(text);
        }
        return text != null;
    }

    private void keep(String text) {
        Line.parse(text).ifPresentOrElse(unclaimed::add, () -> otherOutput.add(text));
    }
}
