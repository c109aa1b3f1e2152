package dev.irqledger.lab;

import dev.irqledger.experiment.CostFit;
import dev.irqledger.experiment.Experiment;
import dev.irqledger.experiment.LabResult;
import dev.irqledger.experiment.Outcome;
import dev.irqledger.experiment.Platform;
import dev.irqledger.experiment.Prediction;
import dev.irqledger.experiment.Programme;
import dev.irqledger.experiment.Programme.Item;
import dev.irqledger.experiment.Row;
import dev.irqledger.experiment.Setup;
import dev.irqledger.experiment.Trial;
import dev.irqledger.trace.Calibration;
import dev.irqledger.units.Figures;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Goes through a programme. A host's speed drifts, so the calibrations lie among the trials that they must predict. */
final class Series {
    private static final int WARM_UP_PPS = 100_000;
    private static final long WARM_UP_NS = 400_000_000;
    private static final int TRIALS_PER_CALIBRATION = 8;

    private final Testbed testbed;
    private final Programme programme;
    private final Platform platform;
    private final Calibration forLedger;
    private final NoiseGate gate;
    private final CostFit fit;
    private final Map<Item, List<Outcome>> outcomes = new HashMap<>();

    Series(Testbed testbed, Programme programme, Platform platform, Calibration forLedger) {
        this.testbed = testbed;
        this.programme = programme;
        this.platform = platform;
        this.forLedger = forLedger;
        gate = new NoiseGate(testbed::control, programme.durationNs() / 4);
        fit = new CostFit(platform, programme.lengthNs());
    }

    LabResult run(Consumer<String> progress) throws IOException, InterruptedException {
        for (Experiment experiment : Experiment.values()) {
            testbed.run(experiment.trial(Setup.LINUX, WARM_UP_PPS, Math.min(programme.lengthNs(), WARM_UP_NS)));
        }
        for (int round = 1; round <= programme.rounds(); round++) {
            progress.accept("The stock kernel, round " + round + " of " + programme.rounds() + "...");
            runRound();
        }
        calibrate();
        String stage = "";
        for (Item item : programme.single()) {
            String next = (item.trial().setup().threaded() ? "Threaded NAPI" : "Softirqs") + " at "
                    + Figures.count(item.trial().ratePps()) + " packets/s...";
            if (!next.equals(stage)) {
                progress.accept(next);
                stage = next;
            }
            measure(item);
        }
        progress.accept("Simulating the same trials...");
        return result();
    }

    private void runRound() throws IOException, InterruptedException {
        List<Item> items = programme.repeated();
        for (int i = 0; i < items.size(); i++) {
            if (i % TRIALS_PER_CALIBRATION == 0) {
                calibrate();
            }
            measure(items.get(i));
        }
    }

    private void calibrate() throws IOException, InterruptedException {
        for (Trial trial : fit.round()) {
            fit.add(trial, gate.run(() -> testbed.run(trial)));
        }
        measure(programme.quiet());
    }

    private void measure(Item item) throws IOException, InterruptedException {
        Trial trial = item.trial();
        Outcome outcome = gate.run(() -> trial.setup().fromLedger()
                ? testbed.runWithLedger(trial, forLedger)
                : testbed.run(trial).outcome());
        outcomes.computeIfAbsent(item, absent -> new ArrayList<>()).add(outcome);
    }

    private LabResult result() {
        Prediction prediction = new Prediction(platform, fit.costs(forLedger.runNs()));
        List<Row> rows = new ArrayList<>();
        outcomes.forEach((item, measured) -> rows.add(Row.of(item, measured, prediction)));
        return LabResult.of(prediction, fit.runs(), gate.noise(), rows);
    }
}
