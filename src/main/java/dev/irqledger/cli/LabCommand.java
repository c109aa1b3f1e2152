package dev.irqledger.cli;

import dev.irqledger.experiment.LabResult;
import dev.irqledger.experiment.Load;
import dev.irqledger.experiment.Programme;
import dev.irqledger.html.LabPage;
import dev.irqledger.input.BadInputException;
import dev.irqledger.lab.Lab;
import dev.irqledger.paper.Published;
import dev.irqledger.report.LabReport;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "lab",
        description = {
            "Run the paper's experiments on this kernel, beside the simulator's predictions.",
            "It needs root, iproute2, ethtool and two idle CPUs, and stays in network namespaces of its own."
        },
        footer = {
            "",
            "Examples:",
            "  sudo irqledger lab --quick",
            "  sudo irqledger lab --page lab.html",
            "  sudo irqledger lab --rates 20000,80000 --duration 5s -o lab.csv"
        })
final class LabCommand implements Callable<Integer> {
    private static final List<Integer> QUICK_RATES_PPS = List.of(16_600, 87_300);
    private static final int ROUNDS = 5;
    private static final int HIGHEST_RATE_PPS = 10_000_000;
    private static final Duration LONGEST_TRIAL = Duration.ofSeconds(30);

    @Option(
            names = "--quick",
            description = "Two rates, shorter trials and one round: under a minute, in place of six.")
    private boolean quick;

    @Option(
            names = "--rates",
            split = ",",
            paramLabel = "PPS",
            description = "Packets a second (default: the paper's eight rates).")
    private @Nullable List<Integer> rates;

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            description = "The length of a trial (default 1s, quick 600ms); a bursty one takes twice that.")
    private @Nullable Duration duration;

    @Mixin
    private OutputOptions output;

    @Mixin
    private PageOption page;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Format format = output.format(Format.TEXT, Format.JSON, Format.CSV, Format.HTML);
        page.check(output);
        LabResult result = Lab.run(new Programme(rates(), length().toNanos(), quick ? 1 : ROUNDS), output::progress);
        output.print(
                switch (format) {
                    case JSON -> LabReport.json(result);
                    case CSV -> LabReport.csv(result);
                    case HTML -> LabPage.of(result);
                    default -> LabReport.text(result);
                });
        page.write(() -> LabPage.of(result));
        return 0;
    }

    private List<Integer> rates() {
        if (rates == null) {
            return quick ? QUICK_RATES_PPS : Published.RATES_PPS;
        } else if (rates.isEmpty() || rates.stream().anyMatch(rate -> rate < 1 || rate > HIGHEST_RATE_PPS)) {
            throw new BadInputException("--rates takes numbers from 1 to " + HIGHEST_RATE_PPS + ", as in 4200,31100");
        }
        return rates.stream().distinct().sorted().toList();
    }

    private Duration length() {
        Duration length = duration != null ? duration : Duration.ofMillis(quick ? 600 : 1000);
        if (length.isZero()
                || length.compareTo(LONGEST_TRIAL) > 0
                || length.toNanos() % Duration.ofMillis(Load.PERIOD_MS).toNanos() != 0) {
            throw new BadInputException("--duration must be a multiple of the task's period, " + Load.PERIOD_MS
                    + "ms, up to " + LONGEST_TRIAL.toSeconds() + "s");
        }
        return length;
    }
}
