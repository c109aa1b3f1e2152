package dev.irqledger.report;

import dev.irqledger.paper.Figure;
import dev.irqledger.paper.Paper;
import dev.irqledger.paper.Point;
import dev.irqledger.paper.Published;
import dev.irqledger.units.Figures;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The paper's figures as text, CSV and JSON. */
public final class PaperReport {
    private PaperReport() {}

    private record Row(String figure, String policy, int ratePps, BigDecimal value) {
        static List<Row> of(List<Point> points) {
            return points.stream()
                    .map(p -> new Row(
                            p.figure().toString(),
                            p.policy(),
                            p.ratePps(),
                            BigDecimal.valueOf(p.value()).setScale(2, RoundingMode.HALF_UP)))
                    .toList();
        }
    }

    private record Document(long seed, List<Row> points, List<Row> published) {}

    /** One table a figure, with the paper's values under ours. */
    public static String text(Paper paper) {
        var text = new StringBuilder();
        for (Figure figure : Figure.values()) {
            Table table = new Table().left("1000 packets/s");
            Published.RATES_PPS.forEach(rate -> table.right(Figures.decimal(rate / 1e3, 1)));
            addSeries(table, figure, paper.points(), "");
            addSeries(table, figure, paper.published(), " (paper)");
            text.append(text.isEmpty() ? "" : "\n")
                    .append(Terminal.paragraph("", figure + ": " + figure.title() + " (" + figure.unit() + ")"))
                    .append(Terminal.paragraph("In the paper: ", figure.claim() + "."))
                    .append(table);
        }
        return text.toString();
    }

    private static void addSeries(Table table, Figure figure, List<Point> points, String suffix) {
        int decimals = figure.unit().equals("%") ? 1 : 0;
        Map<String, List<String>> series = points.stream()
                .filter(point -> point.figure() == figure)
                .collect(Collectors.groupingBy(
                        Point::policy,
                        LinkedHashMap::new,
                        Collectors.mapping(point -> Figures.decimal(point.value(), decimals), Collectors.toList())));
        series.forEach((name, cells) -> table.row(
                Stream.concat(Stream.of(name + suffix), cells.stream()).toArray()));
    }

    /** The simulated points only. */
    public static String csv(Paper paper) {
        var csv = new Csv("figure", "policy", "rate_pps", "value");
        Row.of(paper.points()).forEach(row -> csv.row(row.figure(), row.policy(), row.ratePps(), row.value()));
        return csv.toString();
    }

    public static String json(Paper paper) {
        return Json.of(new Document(paper.seed(), Row.of(paper.points()), Row.of(paper.published())));
    }
}
