package dev.irqledger.lab;

import dev.irqledger.experiment.Noise;
import java.io.IOException;

/**
 * Repeats a trial that a noisy host has spoiled. A hypervisor can take a fifth of a CPU for seconds and report no steal
 * time, so a short control with no traffic runs between trials. Only the controls decide, never a trial's result.
 */
final class NoiseGate {
    /** A control may lose this much more of its time than the best so far. */
    private static final double TOLERANCE = 0.03;

    private final Step<Double> control;
    private long patienceNs;
    private double leastLoss = Double.POSITIVE_INFINITY;
    private boolean calm;
    private int repeated;
    private int disturbed;

    interface Step<T> {
        T run() throws IOException, InterruptedException;
    }

    /** {@code control} returns the share of its time that it lost. {@code patienceNs} bounds all waits and repeats. */
    NoiseGate(Step<Double> control, long patienceNs) {
        this.control = control;
        this.patienceNs = patienceNs;
    }

    <T> T run(Step<T> trial) throws IOException, InterruptedException {
        while (true) {
            while (!calm && patienceNs > 0) {
                long startNs = System.nanoTime();
                calm = isCalm();
                patienceNs -= System.nanoTime() - startNs;
            }
            boolean calmBefore = calm;
            long startNs = System.nanoTime();
            T result = trial.run();
            calm = isCalm();
            if (calm || patienceNs <= 0) {
                disturbed += calm && calmBefore ? 0 : 1;
                return result;
            }
            patienceNs -= System.nanoTime() - startNs;
            repeated++;
        }
    }

    Noise noise() {
        return new Noise(repeated, disturbed);
    }

    private boolean isCalm() throws IOException, InterruptedException {
        double loss = control.run();
        leastLoss = Math.min(leastLoss, loss);
        return loss <= leastLoss + TOLERANCE;
    }
}
