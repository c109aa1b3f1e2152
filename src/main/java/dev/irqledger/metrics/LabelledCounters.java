package dev.irqledger.metrics;

import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;

/**
 * Counters fed from the ledger's lines, under one label with a bounded number of values. A line's growth is added to
 * its series, so that a counter does not fall when a thread ends or a socket closes. A value is never given up, or
 * churn would make new series without end; what finds no room is counted under {@link #OTHER}.
 */
final class LabelledCounters<T> {
    static final int MAX_VALUES = 100;
    static final String OTHER = "(other)";

    /** How much a line deserves a label value of its own. Weak claims may fill only half of the room. */
    enum Claim {
        NONE(0),
        WEAK(MAX_VALUES / 2),
        STRONG(MAX_VALUES);

        private final int room;

        Claim(int room) {
            this.room = room;
        }
    }

    private final String label;
    private final List<Metric> metrics = new ArrayList<>();
    private final List<ToLongFunction<T>> figures = new ArrayList<>();
    private final Map<String, long[]> series = new HashMap<>();
    private final Map<Integer, long[]> countedByLine = new HashMap<>();

    LabelledCounters(String label) {
        this.label = label;
    }

    /** Declares a counter. All come before the first update. */
    LabelledCounters<T> with(String name, ToLongFunction<T> figure, String help) {
        metrics.add(new Metric(name, help));
        figures.add(figure);
        return this;
    }

    /** Counts what a line has gained since its last update, and returns the labels that it was counted under. */
    Labels update(int id, T line, String wanted, Claim claim) {
        int taken = series.size() - (series.containsKey(OTHER) ? 1 : 0);
        String value = series.containsKey(wanted) || taken < claim.room ? wanted : OTHER;
        long[] sums = series.computeIfAbsent(value, any -> new long[figures.size()]);
        long[] counted = countedByLine.computeIfAbsent(id, any -> new long[figures.size()]);
        for (int i = 0; i < sums.length; i++) {
            // A figure that is a difference of estimates can dip.
            long gain = Math.max(0, figures.get(i).applyAsLong(line) - counted[i]);
            sums[i] += gain;
            counted[i] += gain;
        }
        return Labels.of(label, value);
    }

    /** For a line that will not come again. Its series stays. */
    void forget(int id) {
        countedByLine.remove(id);
    }

    List<MetricSnapshot> snapshots() {
        List<MetricSnapshot> snapshots = new ArrayList<>();
        for (int i = 0; i < metrics.size(); i++) {
            Map<Labels, Long> values = new HashMap<>();
            for (Map.Entry<String, long[]> entry : series.entrySet()) {
                values.put(Labels.of(label, entry.getKey()), entry.getValue()[i]);
            }
            snapshots.add(metrics.get(i).counter(values));
        }
        return snapshots;
    }
}
