package dev.irqledger.system.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** A process that a test started. Closing it ends the process and its descendants. */
public final class Child implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final List<String> command;
    private final Process process;
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final List<Thread> pumps;

    /** How a process ended, and all that it printed. */
    public record Result(int exit, String out, String err) {
        /** Asserts exit code 0. */
        public Result succeeded() {
            assertThat(exit).as("exit code, after:%n%s%s", out, err).isZero();
            return this;
        }

        /** Standard output of a successful run, parsed. */
        public JsonNode json() throws IOException {
            return new ObjectMapper().readTree(succeeded().out);
        }
    }

    private Child(List<String> command, Process process) {
        this.command = command;
        this.process = process;
        this.pumps = List.of(pump(process.getInputStream(), out), pump(process.getErrorStream(), err));
    }

    public static Child start(Path folder, List<String> command) throws IOException {
        return start(folder, Map.of(), command);
    }

    /** Runs in {@code folder}, which also holds the child's stored state, so that the user's own is never touched. */
    public static Child start(Path folder, Map<String, String> environment, List<String> command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS", "JDK_JAVA_OPTIONS"));
        builder.environment().put("XDG_STATE_HOME", folder.resolve("state").toString());
        builder.environment().putAll(environment);
        return new Child(command, builder.start());
    }

    /** Starts a process with nothing on its standard input, and waits for its end. */
    public static Result run(Path folder, List<String> command) throws IOException {
        try (Child child = start(folder, command)) {
            return child.finish();
        }
    }

    /** Polls until the condition holds, and fails if it never does. */
    public static void waitUntil(String what, BooleanSupplier condition) {
        await(what)
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .atMost(PATIENCE)
                .until(condition::getAsBoolean);
    }

    private static Thread pump(InputStream from, ByteArrayOutputStream to) {
        Thread thread = new Thread(() -> {
            try {
                from.transferTo(to);
            } catch (IOException closedByDestroy) {
                return;
            }
        });
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    public Process process() {
        return process;
    }

    public long pid() {
        return process.pid();
    }

    /** Waits for a whole line, on either stream, that contains the text. */
    public String awaitLine(String text) {
        waitUntil(command + " printing " + text, () -> line(text).isPresent() || drained());
        return line(text).orElseThrow(() -> new AssertionError(command + " ended without " + text + ":\n" + out + err));
    }

    private Optional<String> line(String text) {
        return (wholeLines(out) + wholeLines(err))
                .lines()
                .filter(line -> line.contains(text))
                .findFirst();
    }

    private static String wholeLines(ByteArrayOutputStream stream) {
        String text = stream.toString(UTF_8);
        return text.substring(0, text.lastIndexOf('\n') + 1);
    }

    private boolean drained() {
        return pumps.stream().noneMatch(Thread::isAlive);
    }

    /** Writes a line to the process's standard input. */
    public void send(String line) throws IOException {
        process.getOutputStream().write((line + "\n").getBytes(UTF_8));
        process.getOutputStream().flush();
    }

    /** Closes the process's standard input, and waits for its end. */
    public Result finish() {
        try {
            process.getOutputStream().close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        waitUntil(command + " ending", () -> !process.isAlive() && drained());
        return new Result(process.exitValue(), out.toString(UTF_8), err.toString(UTF_8));
    }

    @Override
    public void close() {
        if (process.isAlive()) {
            List<ProcessHandle> descendants = process.descendants().toList();
            process.destroyForcibly().onExit().join();
            descendants.forEach(ProcessHandle::destroyForcibly);
        }
    }
}
