package dev.irqledger.experiment;

import java.util.List;

/**
 * One trial of an experiment, on the real kernel and on the simulated one.
 *
 * @param runs each time that it was run on the real kernel
 * @param measured their median
 */
public record Row(
        Experiment experiment,
        Setup policy,
        int ratePps,
        long durationNs,
        List<Outcome> runs,
        Outcome measured,
        Outcome simulated) {

    public static Row of(Programme.Item item, List<Outcome> runs, Prediction prediction) {
        Trial trial = item.trial();
        return new Row(
                item.experiment(),
                trial.setup(),
                trial.ratePps(),
                trial.durationNs(),
                runs,
                Outcome.median(runs),
                prediction.of(trial));
    }

    /** The rate that the sender really reached. */
    public double reachedPps(Outcome outcome) {
        return outcome.sent() * 1e9 / durationNs;
    }
}
