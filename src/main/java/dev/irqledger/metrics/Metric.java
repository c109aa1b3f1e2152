package dev.irqledger.metrics;

import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import java.util.Map;

/**
 * A metric's name and meaning. Values come as integers: nanoseconds, where the name ends in {@code _seconds}.
 *
 * @param name without the prefix {@code irqledger_}, and without a counter's {@code _total}
 */
record Metric(String name, String help) {
    static final String PREFIX = "irqledger_";

    MetricSnapshot counter(Map<Labels, Long> values) {
        CounterSnapshot.Builder family =
                CounterSnapshot.builder().name(PREFIX + name).help(help);
        values.forEach((labels, value) -> family.dataPoint(CounterDataPointSnapshot.builder()
                .labels(labels)
                .value(inBaseUnit(value))
                .build()));
        return family.build();
    }

    MetricSnapshot gauge(Map<Labels, Long> values) {
        GaugeSnapshot.Builder family =
                GaugeSnapshot.builder().name(PREFIX + name).help(help);
        values.forEach(
                (labels, value) -> family.dataPoint(new GaugeDataPointSnapshot(inBaseUnit(value), labels, null)));
        return family.build();
    }

    private double inBaseUnit(long value) {
        return name.endsWith("_seconds") ? value / 1e9 : (double) value;
    }
}
