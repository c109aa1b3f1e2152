package dev.irqledger.cli;

import dev.irqledger.record.AttachTarget;
import dev.irqledger.record.Attachment;
import dev.irqledger.record.OwnJars;
import dev.irqledger.record.SignalGuard;
import dev.irqledger.record.Target;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "attach",
        description = {
            "Load the agent into a running JVM, record, and take the hooks out again.",
            "Attaching twice, or to a JVM that started with the agent, counts nothing twice."
        },
        footer = {
            "",
            "Examples:",
            "  irqledger attach 4242 --duration 30s -o run.jsonl",
            "  sudo irqledger attach 4242 --agent-jar /opt/irqledger-agent.jar"
        })
final class AttachCommand implements Callable<Integer> {
    @Parameters(paramLabel = "PID", description = "The JVM, as this host sees it.")
    private long pid;

    @Option(
            names = "--agent-jar",
            paramLabel = "PATH",
            description = "The agent's jar as the JVM sees it, for one in a container or of another user."
                    + " Default: the one beside irqledger.jar.")
    private @Nullable Path agentJar;

    @Mixin
    private RecordingOptions recording;

    @Override
    public Integer call() throws IOException {
        Target target = Target.running(pid);
        // A wrong option is refused before the JVM is touched.
        recording.options(target);
        AttachTarget jvm = new AttachTarget(target);
        try (SignalGuard guard = new SignalGuard(Duration.ZERO);
                Attachment hooks =
                        jvm.agent() == AttachTarget.Agent.FROM_START ? null : Attachment.to(jvm, agentJar())) {
            recording.record(target, guard);
        }
        return ExitCode.OK;
    }

    private Path agentJar() throws IOException {
        return agentJar == null ? OwnJars.agent() : agentJar.toAbsolutePath();
    }
}
