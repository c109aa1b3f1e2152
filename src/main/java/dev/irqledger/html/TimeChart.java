package dev.irqledger.html;

import dev.irqledger.html.History.Measure;
import dev.irqledger.html.History.Step;
import dev.irqledger.html.Plot.Panel;
import dev.irqledger.html.Plot.Series;
import dev.irqledger.html.Plot.Style;
import dev.irqledger.trace.Header;
import dev.irqledger.trace.Source;
import dev.irqledger.units.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Packets, drops, queue depth, pauses and receive work on one time axis; timeline.js draws it. */
final class TimeChart {
    private final Header header;
    private final History history;
    private final boolean joined;
    private final List<Place> places = new ArrayList<>();

    /** A step holds from its place until the next. No step is a gap, as between parts of a rotated trace. */
    private record Place(long timeNs, @Nullable Step step) {}

    record Data(String startedAt, List<Double> seconds, List<Panel> panels) {}

    private TimeChart(Header header, History history) {
        this.header = header;
        this.history = history;
        this.joined = history.intervalsPerStep() > 1;
        Step last = history.steps().get(0);
        for (Step step : history.steps()) {
            if (step.startNs() - last.endNs() > header.intervalNs()) {
                places.add(new Place(last.endNs(), null));
            }
            places.add(new Place(step.startNs(), step));
            last = step;
        }
        places.add(new Place(last.endNs(), last));
    }

    static void addTo(Page page, Header header, History history, String workBasis) {
        if (history.steps().isEmpty()) {
            return;
        }
        TimeChart chart = new TimeChart(header, history);
        page.section(
                "Timeline",
                "Packets, drops, queues and pauses",
                header.source() == Source.PROC ? "measured; arrivals and receive work estimated" : workBasis,
                Blocks.guide(chart.guide()),
                Plot.element("timeline", chart.data()));
    }

    private String guide() {
        String interval = Figures.duration(header.intervalNs());
        String steps = joined
                ? "Each step joins " + Figures.count(history.intervalsPerStep()) + " intervals of " + interval
                        + " and shows the highest of them (the peak), unless it is marked as a mean."
                : "Each step is one interval of " + interval + ".";
        return steps + " Queues are looked at once an interval, so a socket can overflow between two looks.";
    }

    private Data data() {
        Panel queue = history.buffersKnown()
                ? new Panel("Fullest socket queue", "% of buffer", 100, peaks("queue", 2, Measure.QUEUE_PERCENT))
                : new Panel("Fullest socket queue", "KiB", 1, peaks("queue", 2, Measure.QUEUE_KIB));
        Panel pauses = new Panel("JVM pauses, GC included", "ms", 10, peaks("pause", 3, Measure.PAUSE_MS));
        List<Double> seconds = places.stream()
                .map(place -> Math.rint(place.timeNs() / 1e5) / 1e4)
                .toList();
        return new Data(header.startedAt(), seconds, List.of(packets(), drops(), queue, pauses, work()));
    }

    private Panel packets() {
        List<Series> series = new ArrayList<>();
        series.add(peak("arrived", 0, Style.ENVELOPE, Measure.ARRIVED_PPS));
        if (joined) {
            series.add(mean("arrived", 5, Style.DASHED, Measure.ARRIVED_PPS));
        }
        if (header.agent()) {
            series.add(mean("read", 0, Style.LINE, Measure.READ_PPS));
        }
        return new Panel("Packets for this process", "packets/s", 10, series);
    }

    private Panel drops() {
        List<Series> series = new ArrayList<>(peaks("at its sockets", 1, Measure.DROPPED_PPS));
        if (history.steps().stream().allMatch(step -> step.peak(Measure.DROPPED_EARLIER_PPS) == 0)) {
            return new Panel("Drops at its sockets", "packets/s", 10, series);
        }
        series.add(peak("before any socket, host-wide", 5, Style.DASHED, Measure.DROPPED_EARLIER_PPS));
        return new Panel("Drops", "packets/s", 10, series);
    }

    private Panel work() {
        return new Panel(
                "Receive work",
                "% of a CPU",
                1,
                List.of(
                        peak("on the whole host", 5, Style.ENVELOPE, Measure.WORK_PERCENT),
                        mean("paid by its threads", 1, Style.LINE, Measure.PAID_PERCENT)));
    }

    private List<Series> peaks(String label, int pen, Measure measure) {
        return List.of(peak(label, pen, Style.AREA, measure));
    }

    private Series peak(String label, int pen, Style style, Measure measure) {
        return series(joined ? label + " (peak)" : label, pen, style, step -> step.peak(measure));
    }

    private Series mean(String label, int pen, Style style, Measure measure) {
        return series(joined ? label + " (mean)" : label, pen, style, step -> step.mean(measure));
    }

    private Series series(String label, int pen, Style style, ToDoubleFunction<Step> value) {
        return new Series(
                label,
                pen,
                style,
                places.stream()
                        .map(Place::step)
                        .mapToDouble(step -> step == null ? Double.NaN : value.applyAsDouble(step)));
    }
}
