package dev.irqledger.agent.lifecycle;

import dev.irqledger.agent.counters.CountersException;
import dev.irqledger.agent.options.AgentOptions;
import dev.irqledger.agent.options.AttachRequest;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The agent's state in this JVM. However often the agent is loaded there is at most one observation, so nothing is
 * counted twice. A refusal is thrown as an illegal argument or state, with a message for the user.
 */
public final class Installation implements BiConsumer<String, Instrumentation> {
    private final Path agentJar;

    /** The pid to watch, or 0, for the token of each {@code attach} that is running. */
    private final Map<Long, Long> holders = new HashMap<>();

    private boolean bridgeDefined;
    private boolean permanent;
    private @Nullable Observation observation;

    public Installation(Path agentJar) {
        this.agentJar = agentJar;
    }

    @Override
    public synchronized void accept(String arguments, Instrumentation instrumentation) {
        try {
            Optional<AttachRequest> request = AttachRequest.parse(arguments);
            if (request.isEmpty()) {
                startForGood(AgentOptions.parse(arguments), instrumentation);
            } else if (request.get().hold()) {
                hold(request.get(), instrumentation);
            } else {
                holders.remove(request.get().token());
                stopIfUnheld();
            }
        } catch (CountersException e) {
            throw new IllegalStateException(e.getMessage(), e);
        } catch (IOException | ReflectiveOperationException e) {
            throw new IllegalStateException("cannot start: " + e, e);
        }
    }

    private void startForGood(AgentOptions options, Instrumentation instrumentation)
            throws IOException, ReflectiveOperationException {
        if (observation != null) {
            throw new IllegalStateException("an irqledger agent is already running in this JVM; give it only once");
        }
        Observation prepared = prepare(instrumentation, false);
        try {
            RecorderProcess recorder = options.recorder() == AgentOptions.Recorder.SPAWN ? recorder(options) : null;
            prepared.start(() -> {
                if (recorder != null) {
                    recorder.tend();
                }
            });
            JdkInternals.runLastAtExit(() -> {
                prepared.sweep();
                if (recorder != null) {
                    recorder.finish();
                }
            });
        } catch (IOException | RuntimeException e) {
            prepared.stop();
            throw e;
        }
        observation = prepared;
        permanent = true;
    }

    private RecorderProcess recorder(AgentOptions options) {
        Path recorderJar = RecorderProcess.jarBeside(agentJar);
        long pid = ProcessHandle.current().pid();
        String file = options.expanded(pid, Instant.now()).file();
        TraceFile trace = TraceFile.claim(file, options.maxSizeBytes() > 0, Installation::warn);
        return new RecorderProcess(recorderJar, pid, options, trace, Installation::warn);
    }

    private void hold(AttachRequest request, Instrumentation instrumentation)
            throws IOException, ReflectiveOperationException {
        if (observation == null) {
            observation = prepare(instrumentation, true);
            observation.start(this::stopIfUnheld);
        }
        holders.put(request.token(), isRunning(request.holderPid()) ? request.holderPid() : 0);
    }

    private synchronized void stopIfUnheld() {
        holders.values().removeIf(pid -> pid != 0 && !isRunning(pid));
        if (holders.isEmpty() && !permanent && observation != null) {
            observation.stop();
            observation = null;
        }
    }

    private Observation prepare(Instrumentation instrumentation, boolean attached)
            throws IOException, ReflectiveOperationException {
        if (!bridgeDefined) {
            JdkInternals.defineBridge(instrumentation, agentJar);
            bridgeDefined = true;
        }
        return new Observation(instrumentation, attached, Installation::warn);
    }

    private static boolean isRunning(long pid) {
        return new File("/proc/" + pid).exists();
    }

    private static void warn(String message) {
        System.err.println("irqledger: " + message);
    }
}
