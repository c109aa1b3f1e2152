package dev.irqledger.cli;

import dev.irqledger.enforce.Enforcer;
import dev.irqledger.enforce.Forecast;
import dev.irqledger.enforce.Plan;
import dev.irqledger.enforce.PlanText;
import dev.irqledger.enforce.Receiver;
import dev.irqledger.enforce.Restorer;
import dev.irqledger.host.control.NetworkNamespace;
import dev.irqledger.input.BadInputException;
import dev.irqledger.record.SignalGuard;
import dev.irqledger.record.Target;
import dev.irqledger.report.ComparisonData;
import dev.irqledger.report.ComparisonText;
import dev.irqledger.report.Json;
import dev.irqledger.report.Terminal;
import dev.irqledger.sim.Comparison;
import dev.irqledger.units.Figures;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "enforce",
        description = "Run a device's receive work at the priority of the threads that read from it.",
        footer = {
            "",
            "Examples:",
            "  sudo irqledger enforce --pid 4321 --device eth0           print the plan, change nothing",
            "  sudo irqledger enforce --pid 4321 --device eth0 --apply   enforce it until Ctrl-C",
            "  sudo irqledger enforce --restore                          undo what a killed enforcer left"
        })
final class EnforceCommand implements Callable<Integer> {
    private static final Duration SHORTEST_INTERVAL = Duration.ofMillis(10);

    @Option(names = "--pid", paramLabel = "PID", description = "The process whose readers are followed.")
    private @Nullable Long pid;

    @Option(names = "--device", paramLabel = "DEV", description = "A device in that process's network namespace.")
    private @Nullable String device;

    @Option(names = "--apply", description = "Change the device, until a signal comes or the process ends.")
    private boolean apply;

    @Option(names = "--restore", description = "Put back what a killed enforcer left, on --device or on all devices.")
    private boolean restore;

    @Option(names = "--interval", paramLabel = "TIME", description = "How often to look at the readers (100ms).")
    private Duration interval = Enforcer.DEFAULT_INTERVAL;

    @Option(names = "--duration", paramLabel = "TIME", description = "With --apply, restore and exit after this long.")
    private Duration duration = Duration.ofNanos(Long.MAX_VALUE);

    @Option(
            names = "--observe",
            paramLabel = "TIME",
            description = "Without --apply, how much traffic to record for the prediction (2s); 0s for none.")
    private Duration observe = Duration.ofSeconds(2);

    @Mixin
    private OutputOptions output;

    private record Document(Plan plan, @Nullable Object prediction) {}

    @Override
    public Integer call() throws IOException, InterruptedException {
        Format format = output.format(Format.TEXT, Format.JSON);
        if (restore ? apply || pid != null : pid == null || device == null) {
            throw new BadInputException("enforce takes either --pid PID --device DEV [--apply], or --restore");
        } else if (interval.compareTo(SHORTEST_INTERVAL) < 0) {
            throw new BadInputException("--interval must be at least 10ms");
        } else if ((apply || restore) && !NetworkNamespace.isRoot()) {
            throw new IOException("changing a device and its kernel threads needs root; run this with sudo");
        }
        if (pid == null || device == null) {
            restore(format);
            return 0;
        }
        Target target = Target.running(pid);
        try (Receiver receiver = Receiver.open(target, device)) {
            if (apply) {
                enforce(receiver, format);
            } else {
                Plan plan = receiver.plan();
                print(plan, forecast(target, plan), format);
                output.progress("Nothing was changed. Add --apply to enforce this.");
            }
        }
        return 0;
    }

    private void restore(Format format) throws IOException {
        Restorer.Result result = Restorer.restore(name -> device == null || device.equals(name));
        if (result.failures().isEmpty() || !result.outcomes().isEmpty()) {
            output.print(format == Format.JSON ? Json.of(result.outcomes()) : asText(result.outcomes()));
        }
        if (!result.failures().isEmpty()) {
            throw new IOException(String.join("\n", result.failures()));
        }
    }

    private void enforce(Receiver receiver, Format format) throws IOException, InterruptedException {
        Plan plan = receiver.plan();
        CountDownLatch signal = new CountDownLatch(1);
        try (SignalGuard guard = new SignalGuard(Duration.ZERO, signal::countDown);
                Enforcer enforcer = new Enforcer(receiver, output::progress)) {
            print(plan, Optional.empty(), format);
            enforcer.run(interval, duration, signal);
        }
    }

    private Optional<Comparison> forecast(Target process, Plan plan) {
        if (observe.isZero()) {
            return Optional.empty();
        }
        output.progress("Recording " + Figures.duration(observe.toNanos()) + " of traffic, to predict the effect...");
        return Forecast.of(process, plan, observe, output::warn);
    }

    private void print(Plan plan, Optional<Comparison> forecast, Format format) {
        if (format == Format.JSON) {
            Object prediction =
                    forecast.map(ComparisonData::json).map(Json::embedded).orElse(null);
            output.print(Json.of(new Document(plan, prediction)));
        } else {
            output.print(
                    forecast.map(effect -> ComparisonText.of(effect) + "\n").orElse("") + PlanText.of(plan));
        }
    }

    private static String asText(List<String> outcomes) {
        return outcomes.isEmpty()
                ? "There is nothing to restore.\n"
                : outcomes.stream().map(line -> Terminal.paragraph("", line)).collect(Collectors.joining());
    }
}
