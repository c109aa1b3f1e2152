package dev.irqledger.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.irqledger.agent.options.AgentOptions;
import dev.irqledger.input.BadInputException;
import dev.irqledger.record.Recorder;
import dev.irqledger.record.SignalGuard;
import dev.irqledger.record.Target;
import dev.irqledger.report.DiagnosisText;
import dev.irqledger.report.Terminal;
import dev.irqledger.top.Display;
import dev.irqledger.top.Top;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "top",
        description = {
            "Watch a running process's threads and sockets; plain lines when piped.",
            "Times are in percent of one CPU. It ends with the findings, and writes no trace."
        },
        footer = {"", "Examples:", "  irqledger top 4242", "  irqledger top 4242 --interval 5s --duration 1m > top.log"
        })
final class TopCommand implements Runnable {
    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "PID", description = "The process, as this host sees it.")
    private long pid;

    @Option(names = "--interval", paramLabel = "D", description = "Time between frames, from 100ms. Default: 1s.")
    private Duration refresh = Duration.ofSeconds(1);

    @Option(names = "--duration", paramLabel = "D", description = "How long, such as 30s. Default: until q or Ctrl-C.")
    private @Nullable Duration duration;

    @Option(names = "--source", paramLabel = "SOURCE", description = "auto (default), proc or ebpf.")
    private AgentOptions.Source source = AgentOptions.DEFAULTS.source();

    @Override
    public void run() {
        // Sampling keeps its own pace, as the findings need to see a queue between two frames.
        AgentOptions options = AgentOptions.parse("source=" + source.name().toLowerCase(Locale.ROOT));
        if (refresh.compareTo(options.interval()) < 0) {
            throw new BadInputException(
                    "--interval must be at least " + options.interval().toMillis() + "ms");
        }
        // Not the command's own writer, to which a closed pipe, as after 'top | head', is a failure.
        PrintStream out = new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);
        try (Recorder recorder = new Recorder(Target.running(pid), options);
                SignalGuard guard = new SignalGuard(Duration.ZERO, recorder::stop)) {
            Top top;
            try (Display display = Display.open(out, this::warn, recorder::stop)) {
                top = new Top(display, refresh);
                recorder.run(top.listener(), duration, () -> {});
            }
            out.print(DiagnosisText.findings(top.diagnosis()));
        }
    }

    private void warn(String message) {
        command.commandLine().getErr().println(Terminal.warning(message));
    }
}
