package dev.irqledger.agent.lifecycle;

import dev.irqledger.agent.options.AgentOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The recorder as a child process. Its standard input is a pipe that nothing is written to: the kernel closes that
 * however this JVM ends, and the recorder then finishes the trace and exits.
 */
final class RecorderProcess {
    private static final String JAR = "irqledger.jar";
    private static final String MAIN_CLASS = "dev.irqledger.record.RecorderMain";
    private static final List<String> JVM_FLAGS = List.of(
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            // Code that runs ten times a second would otherwise stay interpreted for minutes.
            "-XX:CompileThresholdScaling=0.05",
            // The JVM's own housekeeping wakes five times a second. The names of these flags differ between releases.
            "-XX:+IgnoreUnrecognizedVMOptions",
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:GuaranteedSafepointInterval=0",
            "-XX:AsyncDeflationInterval=0",
            "-XX:MonitorUsedDeflationThreshold=0",
            "-XX:-UsePerfData",
            "-Xms8m",
            "-Xmn4m",
            "-Xmx256m",
            "--enable-native-access=ALL-UNNAMED");

    /** Long enough for a recorder that is still starting on a busy host. */
    private static final long EXIT_WAIT_SECONDS = 10;

    /** Exit codes above this stand for signals. */
    private static final int KILLED_BY_SIGNAL = 128;

    private static final int MAX_WORDS_CHARS = 1000;

    /** What comes before the message itself, from the recorder or from its JVM. */
    private static final String PREAMBLE = "^(irqledger|Exception in thread \"main\" \\S+Exception): ";

    private final StringBuilder firstWords = new StringBuilder();
    private final List<String> command = new ArrayList<>();
    private final TraceFile trace;
    private final Consumer<String> warnings;
    private boolean started;
    private @Nullable Process process;

    RecorderProcess(Path recorderJar, long pid, AgentOptions options, TraceFile trace, Consumer<String> warnings) {
        this.trace = trace;
        this.warnings = warnings;
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(JVM_FLAGS);
        command.addAll(List.of("-cp", recorderJar.toString(), MAIN_CLASS, Long.toString(pid)));
        command.add(options.withFile(trace.path().toString()).toString());
    }

    static Path jarBeside(Path agentJar) {
        Path jar = agentJar.resolveSibling(JAR);
        if (!Files.isReadable(jar)) {
            throw new IllegalStateException(
                    "cannot read the recorder " + jar + "; keep both jars in one folder, or use recorder=none");
        }
        return jar;
    }

    /** Starts it on the first call. Later calls say why it gave up, if it has. */
    synchronized void tend() {
        if (!started) {
            start();
        } else if (process != null) {
            boolean ended = !process.isAlive();
            keepFirstWords(process.getInputStream());
            if (ended) {
                explain(process.exitValue());
                process = null;
            }
        }
        trace.unlockOnceWritten();
    }

    private void keepFirstWords(InputStream output) {
        try {
            // Never more than is there, as a read would wait for the recorder.
            byte[] bytes = output.readNBytes(output.available());
            if (firstWords.length() < MAX_WORDS_CHARS) {
                firstWords.append(new String(bytes, Charset.defaultCharset()));
            }
        } catch (IOException ignored) {
            // The exit code is still told.
        }
    }

    /** Whoever ends the recorder with a signal knows why. */
    private void explain(int exitCode) {
        if (exitCode > 0 && exitCode <= KILLED_BY_SIGNAL) {
            String cause = firstWords.toString().lines().findFirst().orElse("exit code " + exitCode);
            warnings.accept("the recorder has stopped: " + cause.replaceFirst(PREAMBLE, "")
                    + ". The application runs on unrecorded.");
        }
    }

    private void start() {
        started = true;
        try {
            ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
            builder.environment().keySet().removeAll(AgentOptions.JVM_VARIABLES);
            process = builder.start();
        } catch (IOException | RuntimeException e) {
            warnings.accept("cannot start the recorder: " + e.getMessage() + ". No trace is written.");
        }
    }

    /** Has the recorder take its last sample, and waits for that, but not for ever. */
    synchronized void finish() {
        tend();
        if (process == null) {
            return;
        }
        boolean interrupted = Thread.interrupted();
        try {
            process.getOutputStream().close();
            if (process.waitFor(EXIT_WAIT_SECONDS, TimeUnit.SECONDS)) {
                tend();
            } else {
                process.destroyForcibly();
            }
        } catch (IOException | InterruptedException e) {
            interrupted |= e instanceof InterruptedException;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
