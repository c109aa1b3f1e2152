package dev.irqledger.record;

import dev.irqledger.agent.counters.CountersException;
import dev.irqledger.agent.counters.CountersReader;
import dev.irqledger.host.proc.SmallFiles;
import dev.irqledger.input.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** What must be known of a process before attaching to it. Attaching begins with a SIGQUIT, which kills most others. */
public final class AttachTarget {
    private static final int SIGQUIT_BIT = 2;
    private static final String ATTACH_OFF = "-XX:+DisableAttachMechanism";

    private final Target target;
    private final AttachSocket socket;

    /** How the agent came to be in a process. */
    public enum Agent {
        ABSENT,
        ATTACHED,
        FROM_START
    }

    public AttachTarget(Target target) {
        this.target = target;
        this.socket = new AttachSocket(target);
    }

    public Agent agent() {
        try {
            Optional<CountersReader> counters = CountersReader.find(target.folder());
            counters.ifPresent(CountersReader::close);
            return counters.map(found -> found.isAttached() ? Agent.ATTACHED : Agent.FROM_START)
                    .orElse(Agent.ABSENT);
        } catch (CountersException e) {
            throw new IllegalStateException(e.getMessage(), e);
        }
    }

    AttachSocket socket() {
        return socket;
    }

    long pid() {
        return target.pid();
    }

    /** This process's id as the target sees it, or 0 if the target is in a container and cannot see it. */
    long ownPidThere() {
        return target.sharesPidNamespace() ? ProcessHandle.current().pid() : 0;
    }

    /** Refuses a process that an attempt would harm, or that cannot see the agent's jar at this absolute path. */
    void check(Path agentJar) {
        if (!isJvm()) {
            throw refusal("is not a JVM; 'jps -l' lists those, and 'irqledger record' takes any process");
        } else if (read("cmdline").contains(ATTACH_OFF) || read("environ").contains(ATTACH_OFF)) {
            throw refusal("runs with " + ATTACH_OFF + "; restart it with -javaagent");
        } else if (!catchesQuit() && !socket.isOpen()) {
            // Under -Xrs a JVM leaves signals alone, and opens the socket as it starts.
            throw refusal("is not ready to be attached to; try again once it has started");
        } else if (!Files.exists(target.folder().resolve("root" + agentJar))) {
            throw refusal("sees no " + agentJar + "; copy the jar to where it can, and name that with --agent-jar");
        }
    }

    private BadInputException refusal(String reason) {
        return new BadInputException("process " + pid() + " " + reason);
    }

    private boolean isJvm() {
        try (Stream<String> mappings = Files.lines(target.folder().resolve("maps"), StandardCharsets.ISO_8859_1)) {
            return mappings.anyMatch(mapping -> mapping.contains("/libjvm.so"));
        } catch (IOException | UncheckedIOException e) {
            throw refusal("cannot be inspected; run as its user or as root");
        }
    }

    private boolean catchesQuit() {
        String caught = SmallFiles.field(read("status"), "SigCgt");
        return !caught.isEmpty() && new BigInteger(caught, 16).testBit(SIGQUIT_BIT);
    }

    private String read(String name) {
        return SmallFiles.read(target.folder().resolve(name));
    }
}
