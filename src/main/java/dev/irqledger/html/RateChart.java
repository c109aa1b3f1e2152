package dev.irqledger.html;

import dev.irqledger.report.Table;
import dev.irqledger.units.Figures;
import j2html.tags.DomContent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** A figure of the paper's kind: one quantity against the packet rate, with its values in a table below. */
final class RateChart {
    private final String title;
    private final String unit;
    private final String overlay;
    private final SortedSet<Integer> ratesPps = new TreeSet<>();
    private final Map<Line, Map<Integer, Double>> lines = new LinkedHashMap<>();

    private record Line(String label, int pen, Plot.Style style) {}

    record Data(List<Integer> ratesPps, String overlay, Plot.Panel panel) {}

    /** {@code overlay} says where the values that are drawn as hollow markers come from. */
    RateChart(String title, String unit, String overlay) {
        this.overlay = overlay;
        this.title = title;
        this.unit = unit;
    }

    void point(String series, int pen, int ratePps, double value) {
        add(new Line(series, pen, Plot.Style.LINE), ratePps, value);
    }

    /** Adds a value to compare with a series' own. */
    void overlay(String series, int pen, int ratePps, double value) {
        add(new Line(series + ", " + overlay, pen, Plot.Style.POINTS), ratePps, value);
    }

    private void add(Line line, int ratePps, double value) {
        if (Double.isFinite(value)) {
            ratesPps.add(ratePps);
            lines.computeIfAbsent(line, absent -> new TreeMap<>()).put(ratePps, value);
        }
    }

    DomContent render(String remark) {
        List<Plot.Series> series = lines.entrySet().stream()
                .map(line -> new Plot.Series(
                        line.getKey().label(),
                        line.getKey().pen(),
                        line.getKey().style(),
                        ratesPps.stream().mapToDouble(rate -> line.getValue().getOrDefault(rate, Double.NaN))))
                .toList();
        return Blocks.figure(
                title,
                remark,
                Plot.element("rates", new Data(List.copyOf(ratesPps), overlay, new Plot.Panel(title, unit, 0, series))),
                Blocks.folded("Values (" + unit + ")", Blocks.table(table())));
    }

    private Table table() {
        Table table = new Table().left("1000 packets/s");
        ratesPps.forEach(rate -> table.right(Figures.decimal(rate / 1e3, 1)));
        lines.forEach((line, values) -> table.row(Stream.concat(
                        Stream.of(line.label()),
                        ratesPps.stream().map(values::get).map(value -> value == null ? "-" : cell(value)))
                .toArray()));
        return table;
    }

    private String cell(double value) {
        return Figures.decimal(value, Math.abs(value) >= 1000 ? 0 : unit.equals("ms") ? 2 : 1);
    }
}
