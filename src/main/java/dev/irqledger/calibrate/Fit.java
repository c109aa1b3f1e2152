package dev.irqledger.calibrate;

import dev.irqledger.trace.Calibration;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The costs that best explain what the spinner lost, over and above what it loses with no traffic. */
final class Fit {
    /**
     * The least error claimed. A few seconds show neither how the host drifts, nor what a real thread loses to cold
     * caches after an interrupt, which a loop of ten instructions does not.
     */
    private static final double LEAST_ERROR = 0.10;

    /** The error range is the one that holds this share of the windows. */
    private static final double COVERED = 0.9;

    private static final int SWEEPS = 2000;

    private final List<Window> busy;
    private final double idleShare;

    /** Each of {@code busy} has interrupts, and none of {@code quiet} has. */
    Fit(List<Window> busy, List<Window> quiet) {
        this.busy = busy;
        this.idleShare = quantile(quiet, w -> (double) w.lostNs() / w.spanNs(), 0.5);
    }

    /**
     * With the bottom half timed, the entry is the rest of the loss.
     *
     * @param unsteered windows of plain loopback: some with wake-ups on an idle CPU and some without, or none at all
     */
    Calibration timed(List<Window> unsteered) {
        ToDoubleFunction<Window> entry = w -> (excessNs(w) - w.bottomHalfNs()) / w.interrupts();
        double entryNs = Math.max(0, quantile(busy, entry, 0.5));
        double spreadNs = quantile(busy, w -> Math.abs(entry.applyAsDouble(w) - entryNs), COVERED);
        double[] costs = leastSquares(Window::bottomHalfNs);
        List<Window> alone = unsteered.stream().filter(w -> w.wakeUps() == 0).toList();
        List<Window> waking = unsteered.stream().filter(w -> w.wakeUps() > 0).toList();
        double loopbackNs = quantile(alone, w -> (double) w.bottomHalfNs() / w.packets(), 0.5);
        double idleWakeNs =
                quantile(waking, w -> Math.max(1, (w.bottomHalfNs() - loopbackNs * w.packets()) / w.wakeUps()), 0.5);
        return new Calibration(
                Math.round(entryNs),
                Math.round(Math.max(spreadNs, LEAST_ERROR * entryNs)),
                Math.round(costs[0]),
                Math.round(costs[1]),
                Math.round(costs[2]),
                Math.round(idleWakeNs),
                Math.round(loopbackNs),
                Math.round(100 * error(costs, Window::bottomHalfNs)));
    }

    /** Without, all that an interrupt costs once counts as its entry, the bottom half's fixed part included. */
    Calibration untimed() {
        double[] costs = leastSquares(this::excessNs);
        double error = error(costs, this::excessNs);
        return new Calibration(
                Math.round(costs[0]),
                Math.round(error * costs[0]),
                0,
                Math.round(costs[1]),
                Math.round(costs[2]),
                0,
                0,
                Math.round(100 * error));
    }

    private double excessNs(Window window) {
        return window.lostNs() - idleShare * window.spanNs();
    }

    private static double[] counts(Window window) {
        return new double[] {window.interrupts(), window.packets(), window.wakeUps()};
    }

    private static double predictedNs(double[] costs, Window window) {
        double[] counts = counts(window);
        return costs[0] * counts[0] + costs[1] * counts[1] + costs[2] * counts[2];
    }

    /**
     * The costs of an interrupt, a packet and a wake-up with the least relative error, none of them negative. Improving
     * one at a time needs no special case for counts that are all zero or that move together.
     */
    private double[] leastSquares(ToDoubleFunction<Window> timeNs) {
        double[][] products = new double[3][3];
        double[] sums = new double[3];
        for (Window window : busy) {
            double ns = timeNs.applyAsDouble(window);
            double[] counts = counts(window);
            for (int i = 0; i < counts.length && ns > 0; i++) {
                sums[i] += counts[i] / ns;
                for (int j = 0; j < counts.length; j++) {
                    products[i][j] += counts[i] * counts[j] / (ns * ns);
                }
            }
        }
        double[] costs = new double[3];
        for (int step = 0; step < SWEEPS * costs.length; step++) {
            int i = step % costs.length;
            double[] row = products[i];
            double unexplained = sums[i] - row[0] * costs[0] - row[1] * costs[1] - row[2] * costs[2];
            costs[i] = row[i] == 0 ? 0 : Math.max(0, costs[i] + unexplained / row[i]);
        }
        return costs;
    }

    private double error(double[] costs, ToDoubleFunction<Window> timeNs) {
        ToDoubleFunction<Window> miss = w -> Math.abs(timeNs.applyAsDouble(w) / Math.max(1, predictedNs(costs, w)) - 1);
        return Math.max(LEAST_ERROR, Math.min(10, quantile(busy, miss, COVERED)));
    }

    /** 0 of no windows. */
    private static double quantile(List<Window> windows, ToDoubleFunction<Window> value, double share) {
        double[] sorted = windows.stream().mapToDouble(value).sorted().toArray();
        return sorted.length == 0 ? 0 : sorted[(int) Math.round(share * (sorted.length - 1))];
    }
}
