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
    private final SortedSet<Integer> ratesPps = new TreeSet<>();
    private final Map<Line, Map<Integer, Double>> lines = new LinkedHashMap<>();

    private record Line(String label, int pen, Plot.Style style) {}

    record Data(List<Integer> ratesPps, Plot.Panel panel) {}

    RateChart(String title, String unit) {
        this.title = title;
        this.unit = unit;
    }

    void point(String series, int pen, Plot.Style style, int ratePps, double value) {
        if (Double.isFinite(value)) {
            ratesPps.add(ratePps);
            lines.computeIfAbsent(new Line(series, pen, style), line -> new TreeMap<>())
                    .put(ratePps, value);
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
                Plot.element("rates", new Data(List.copyOf(ratesPps), new Plot.Panel(title, unit, 0, series))),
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

    private static String cell(double value) {
        return Figures.decimal(value, Math.abs(value) < 1000 ? 1 : 0);
    }
}
