package dev.irqledger.cli;

import dev.irqledger.calibrate.CalibrationStore;
import dev.irqledger.calibrate.Calibrator;
import dev.irqledger.host.HostFacts;
import dev.irqledger.input.BadInputException;
import dev.irqledger.input.FileProblem;
import dev.irqledger.report.Table;
import dev.irqledger.report.Terminal;
import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.CalibrationFile;
import dev.irqledger.units.Figures;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

@Command(
        name = "calibrate",
        description = {
            "Measure what one receive interrupt and one packet cost on this host.",
            "The result is kept, and goes into this user's later traces. With -o, the file is one that"
                    + " 'report --calibration' reads. Without --cpu it needs root."
        },
        footer = {
            "",
            "Examples:",
            "  sudo irqledger calibrate",
            "  sudo irqledger calibrate -o host.json",
            "  sudo irqledger calibrate --cpu 3 --duration 30s"
        })
final class CalibrateCommand implements Callable<Integer> {
    private static final Duration SHORTEST = Duration.ofSeconds(1);
    private static final Duration LONGEST = Duration.ofMinutes(10);

    @Spec
    private CommandSpec command;

    @Mixin
    private OutputOptions output;

    @Option(
            names = "--cpu",
            paramLabel = "N",
            description = "Send nothing, and use the live traffic of CPU N. Its tasks are held up for 5 ms at a time.")
    private @Nullable Integer cpu;

    @Option(names = "--duration", paramLabel = "D", description = "How long, from 1s to 10m. Default: 10s.")
    private Duration duration = Duration.ofSeconds(10);

    @Option(names = "--no-keep", description = "Leave the kept calibration as it is.")
    private boolean noKeep;

    @Override
    public Integer call() throws IOException {
        ParseResult given = command.commandLine().getParseResult();
        // A file is for 'report --calibration' to read, whatever it is called.
        boolean json = output.format(Format.TEXT, Format.JSON) == Format.JSON
                || (given.hasMatchedOption("--output") && !given.hasMatchedOption("--format"));
        if (duration.compareTo(SHORTEST) < 0 || duration.compareTo(LONGEST) > 0) {
            throw new BadInputException("--duration must be from 1s to 10m");
        }
        output.progress("Calibrating for " + duration.toSeconds() + " s...");
        CalibrationFile result =
                cpu == null ? Calibrator.onOwnTraffic(duration) : Calibrator.onLiveTraffic(cpu, duration);
        output.print(json ? result.toJson() : text(result));
        if (json) {
            text(result).lines().forEach(output::progress);
        }
        if (!noKeep) {
            keep(result);
        }
        return ExitCode.OK;
    }

    private void keep(CalibrationFile result) {
        try {
            output.progress("Kept in " + new CalibrationStore(HostFacts.read()).save(result));
            output.progress("For other users' recordings, copy it to " + CalibrationStore.FOR_ALL_USERS);
        } catch (IOException e) {
            output.warn("the result could not be kept (" + FileProblem.describe(e)
                    + "); set XDG_STATE_HOME to a folder that you may write to");
        }
    }

    private static String text(CalibrationFile result) {
        Calibration costs = result.costs();
        Table table = new Table().left("cost of").right("ns", "+- ns");
        table.row(
                "entering and leaving an interrupt",
                Figures.count(costs.entryNs()),
                Figures.count(costs.entryErrorNs()));
        bottomHalfRow(table, "a run of the bottom half", costs.runNs(), costs);
        bottomHalfRow(table, "each packet in it", costs.packetNs(), costs);
        bottomHalfRow(table, "waking a reader on a busy CPU", costs.wakeNs(), costs);
        bottomHalfRow(table, "waking a reader on an idle CPU", costs.idleWakeNs(), costs);
        bottomHalfRow(table, "a packet over loopback", costs.loopbackNs(), costs);
        return table + "\n" + Terminal.inert(result.method()).replace(". ", ".\n") + "\n";
    }

    private static void bottomHalfRow(Table table, String what, long ns, Calibration costs) {
        if (ns > 0) {
            table.row(what, Figures.count(ns), Figures.count(ns * costs.bottomHalfErrorPercent() / 100));
        }
    }
}
