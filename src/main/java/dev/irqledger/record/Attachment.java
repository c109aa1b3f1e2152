package dev.irqledger.record;

import com.sun.tools.attach.AgentInitializationException;
import com.sun.tools.attach.AgentLoadException;
import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import dev.irqledger.agent.options.AttachRequest;
import dev.irqledger.input.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;

/** A hold on the agent's hooks in a running JVM. The agent takes the hooks out when the last hold on them ends. */
public final class Attachment implements AutoCloseable {
    private final AttachTarget target;
    private final VirtualMachine jvm;
    private final Path agentJar;
    private final long token = ThreadLocalRandom.current().nextLong();

    private Attachment(AttachTarget target, VirtualMachine jvm, Path agentJar) {
        this.target = target;
        this.jvm = jvm;
        this.agentJar = agentJar;
    }

    /** Loads the agent into the JVM, from the path at which that JVM sees the jar. */
    public static Attachment to(AttachTarget target, Path agentJar) {
        target.check(agentJar);
        try {
            Attachment attachment =
                    new Attachment(target, VirtualMachine.attach(Long.toString(target.pid())), agentJar);
            attachment.send(new AttachRequest(true, attachment.token, target.ownPidThere()));
            if (target.agent() == AttachTarget.Agent.ABSENT) {
                throw new IOException("the agent stepped aside, and said why on that process's standard error");
            }
            return attachment;
        } catch (AgentLoadException | AgentInitializationException e) {
            throw new BadInputException(
                    "process " + target.pid() + " did not load " + agentJar + " (" + e.getMessage()
                            + "); its user must be able to read that file, so name a copy with --agent-jar",
                    e);
        } catch (AttachNotSupportedException | IOException e) {
            throw new IllegalStateException("cannot attach to process " + target.pid() + ": " + e.getMessage(), e);
        }
    }

    private void send(AttachRequest request) throws AgentLoadException, AgentInitializationException, IOException {
        jvm.loadAgent(agentJar.toString(), request.toString());
    }

    @Override
    public void close() {
        try {
            send(new AttachRequest(false, token, 0));
            jvm.detach();
        } catch (AgentLoadException | AgentInitializationException | IOException e) {
            // A JVM that has ended cannot answer, and has no hooks to take out.
            if (target.agent() != AttachTarget.Agent.ABSENT) {
                throw new IllegalStateException(
                        "the trace is complete, but process " + target.pid() + " did not confirm the detach: "
                                + e.getMessage(),
                        e);
            }
        }
    }
}
