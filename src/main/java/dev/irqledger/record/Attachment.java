package dev.irqledger.record;

import dev.irqledger.agent.options.AttachRequest;
import dev.irqledger.input.BadInputException;
import dev.irqledger.input.FileProblem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;

/** A hold on the agent's hooks in a running JVM. The agent takes the hooks out when the last hold on them ends. */
public final class Attachment implements AutoCloseable {
    private final AttachTarget target;
    private final Path agentJar;
    private final long token = ThreadLocalRandom.current().nextLong();

    private Attachment(AttachTarget target, Path agentJar) {
        this.target = target;
        this.agentJar = agentJar;
    }

    /** Loads the agent into the JVM, from the path at which that JVM sees the jar. */
    public static Attachment to(AttachTarget target, Path agentJar) {
        target.check(agentJar);
        Attachment attachment = new Attachment(target, agentJar);
        try {
            attachment.hold();
            return attachment;
        } catch (IOException e) {
            throw new IllegalStateException(
                    "cannot attach to process " + target.pid() + ": " + FileProblem.describe(e), e);
        }
    }

    private void hold() throws IOException {
        Optional<String> refusal = send(new AttachRequest(true, token, target.ownPidThere()));
        if (refusal.isPresent()) {
            String remedy = refusal.get().contains("EnableDynamicAgentLoading")
                    ? "restart it with that flag, or with -javaagent"
                    : "its user must be able to read that file, so name a copy with --agent-jar";
            throw new BadInputException(
                    "process " + target.pid() + " did not load " + agentJar + " (" + refusal.get() + "); " + remedy);
        }
        if (target.agent() == AttachTarget.Agent.ABSENT) {
            throw new IOException("the agent stepped aside, and said why on that process's standard error");
        }
    }

    private Optional<String> send(AttachRequest request) throws IOException {
        return target.socket().load(agentJar, request.toString());
    }

    @Override
    public void close() {
        try {
            Optional<String> refusal = isHooked() ? send(new AttachRequest(false, token, 0)) : Optional.empty();
            if (refusal.isPresent()) {
                throw new IOException(refusal.get());
            }
        } catch (IOException e) {
            if (isHooked()) {
                throw new IllegalStateException(
                        "the trace is complete, but process " + target.pid() + " did not confirm the detach: "
                                + FileProblem.describe(e),
                        e);
            }
        }
    }

    /** A JVM that has ended cannot answer, and has no hooks to take out. */
    private boolean isHooked() {
        return target.agent() != AttachTarget.Agent.ABSENT;
    }
}
