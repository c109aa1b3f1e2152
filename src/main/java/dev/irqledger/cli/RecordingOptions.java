package dev.irqledger.cli;

import dev.irqledger.agent.options.AgentOptions;
import dev.irqledger.agent.options.Endpoint;
import dev.irqledger.agent.options.PartNames;
import dev.irqledger.agent.options.Units;
import dev.irqledger.input.BadInputException;
import dev.irqledger.record.Recorder;
import dev.irqledger.record.Recording;
import dev.irqledger.record.SignalGuard;
import dev.irqledger.record.Target;
import dev.irqledger.report.Terminal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of a command that records a running process. They mean what the agent's options of these names do. */
final class RecordingOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "TRACE",
            description = "The trace; %%p is the pid, %%t the time, and .gz compresses. Default: irqledger-%%p.jsonl.")
    private String file = AgentOptions.DEFAULTS.file();

    @Option(names = "--duration", paramLabel = "D", description = "How long, such as 30s. Default: until Ctrl-C.")
    private @Nullable Duration duration;

    @Option(names = "--interval", paramLabel = "D", description = "Time between samples. Default: 100ms.")
    private Duration interval = AgentOptions.DEFAULTS.interval();

    @Option(names = "--source", paramLabel = "SOURCE", description = "auto (default), proc or ebpf.")
    private AgentOptions.Source source = AgentOptions.DEFAULTS.source();

    @Option(names = "--prometheus", paramLabel = "[HOST:]PORT", description = "Serve metrics; loopback by default.")
    private @Nullable Endpoint prometheus;

    @Option(names = "--maxsize", paramLabel = "SIZE", description = "Begin a new part at this size, such as 64m.")
    private String maxSize = "0";

    @Option(names = "--maxtotal", paramLabel = "SIZE", description = "Delete the oldest parts above this size.")
    private String maxTotal = "0";

    /** The options, checked. */
    AgentOptions options(Target target) {
        try {
            AgentOptions options = new AgentOptions(
                            file,
                            interval,
                            source,
                            AgentOptions.Recorder.NONE,
                            prometheus,
                            Units.parseSize(maxSize),
                            Units.parseSize(maxTotal))
                    .expanded(target.pid(), Instant.now());
            if (options.maxSizeBytes() > 0 && PartNames.existAfter(Path.of(options.file()))) {
                throw new IllegalArgumentException(
                        options.file() + ": parts of an earlier recording exist; move them or choose another name");
            }
            return options;
        } catch (IllegalArgumentException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
    }

    /** Records until the duration is up, the target ends or a signal comes. */
    void record(Target target, SignalGuard guard) {
        AgentOptions options = options(target);
        try (Recorder recorder = new Recorder(target, options)) {
            guard.stopWith(recorder::stop);
            Recording.write(
                    recorder,
                    options,
                    duration,
                    () -> say("recording process " + target.pid() + " to " + options.file()));
            say("done; read it with: irqledger report " + options.file());
        }
    }

    private void say(String message) {
        command.commandLine().getErr().println(Terminal.inert(message));
    }
}
