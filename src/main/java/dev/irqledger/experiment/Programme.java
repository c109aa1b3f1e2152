package dev.irqledger.experiment;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Which trials a run of the lab has.
 *
 * @param lengthNs that of one trial
 * @param rounds how often those trials are run by which the simulator is judged
 */
public record Programme(List<Integer> ratesPps, long lengthNs, int rounds) {
    /** One trial of an experiment. */
    public record Item(Experiment experiment, Trial trial) {}

    /** The trial with no traffic, which gives the CPU-bound task's optimal charge. */
    public Item quiet() {
        return item(Experiment.CONSTANT, Setup.LINUX, 0);
    }

    /** The trials of one round: the paper's experiments on the stock kernel. */
    public List<Item> repeated() {
        return all().stream().filter(Programme::isRepeated).toList();
    }

    /** The others, with those that need threaded NAPI last. */
    public List<Item> single() {
        return all().stream()
                .filter(item -> !isRepeated(item))
                .sorted(Comparator.comparing(item -> item.trial.setup().threaded()))
                .toList();
    }

    /** Without calibrations and controls. */
    public long durationNs() {
        return rounds * durationNs(repeated()) + durationNs(single());
    }

    private static long durationNs(List<Item> items) {
        return items.stream().mapToLong(item -> item.trial.durationNs()).sum();
    }

    private static boolean isRepeated(Item item) {
        return item.trial.setup() == Setup.LINUX && item.experiment != Experiment.URGENT;
    }

    private List<Item> all() {
        List<Item> items = new ArrayList<>();
        for (int ratePps : ratesPps) {
            for (Experiment experiment : Experiment.values()) {
                experiment.setups().forEach(setup -> items.add(item(experiment, setup, ratePps)));
            }
        }
        return items;
    }

    private Item item(Experiment experiment, Setup setup, int ratePps) {
        return new Item(experiment, experiment.trial(setup, ratePps, lengthNs));
    }
}
