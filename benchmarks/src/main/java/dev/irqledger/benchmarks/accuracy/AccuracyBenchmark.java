package dev.irqledger.benchmarks.accuracy;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.irqledger.benchmarks.Bench;
import dev.irqledger.lab.Rig;
import dev.irqledger.ledger.Bookkeeper;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.ThreadLine;
import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.CalibrationFile;
import dev.irqledger.trace.TraceReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The ledger's {@code paidNs} against a real-time CPU-bound task's own measured loss. Each calibration comes from a
 * process of its own. It exits with 1 if a target is missed.
 *
 * <p>The argument is the number of rounds, or the folder of an earlier run, whose traces are then booked again.
 */
public final class AccuracyBenchmark {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String OBSERVATIONS = "observations.json";

    private final Path folder;
    private final Calibration calibration;

    private AccuracyBenchmark(Path folder, String calibration) {
        this.folder = folder;
        this.calibration = CalibrationFile.read(folder.resolve(calibration)).costs();
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        String argument = args.length > 0 ? args[0] : "6";
        Path folder = argument.matches("[1-9]\\d?") ? measure(Integer.parseInt(argument)) : Path.of(argument);
        Observations seen = JSON.readValue(folder.resolve(OBSERVATIONS).toFile(), Observations.class);
        AccuracyTables tables = new AccuracyTables();
        seen.rounds().forEach(round -> new AccuracyBenchmark(folder, round.calibration()).book(round, tables));
        System.out.print(seen.machine() + "\n" + tables + "The traces are in " + folder + "\n");
        System.exit(tables.targetsMet() ? 0 : 1);
    }

    private static Path measure(int rounds) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("irqledger-accuracy-");
        String machine = Bench.machine();
        try (Rig rig = Rig.steered()) {
            JSON.writeValue(
                    folder.resolve(OBSERVATIONS).toFile(),
                    new Observations(machine, new Experiment(rig, folder).run(rounds)));
        }
        return folder;
    }

    private void book(Observations.Round round, AccuracyTables tables) {
        tables.addEntry(calibration.entryNs());
        for (Observations.Steered run : round.steered()) {
            Ledger ledger = ledger(run.trace());
            tables.add(new Trial(
                    run,
                    round.typicalControl(),
                    thread(ledger, "cruncher"),
                    ledger.balance().bottomHalfNs()));
        }
        for (Observations.Loopback run : round.loopback()) {
            tables.addLoopback(
                    run.readerApart(),
                    thread(ledger(run.measuredTrace()), "sender").paidNs(),
                    thread(ledger(run.estimatedTrace()), "sender").paidNs());
        }
    }

    private Ledger ledger(String trace) {
        Bookkeeper books = new Bookkeeper(calibration, interval -> {});
        TraceReader.read(List.of(folder.resolve(trace)), books);
        return books.ledger();
    }

    private static ThreadLine thread(Ledger ledger, String name) {
        return ledger.threads().stream()
                .filter(thread -> thread.name().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
