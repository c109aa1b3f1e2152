package dev.irqledger.report;

import dev.irqledger.experiment.CostFit;
import dev.irqledger.experiment.Experiment;
import dev.irqledger.experiment.HostCosts;
import dev.irqledger.experiment.LabFigure;
import dev.irqledger.experiment.LabPoint;
import dev.irqledger.experiment.LabResult;
import dev.irqledger.experiment.Noise;
import dev.irqledger.experiment.Outcome;
import dev.irqledger.experiment.Row;
import dev.irqledger.units.Figures;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** A run of the lab as text, CSV and JSON. */
public final class LabReport {
    private LabReport() {}

    private record Point(String figure, String policy, int ratePps, BigDecimal measured, BigDecimal simulated) {}

    private record Trial(
            String experiment,
            String policy,
            int ratePps,
            long durationNs,
            Outcome measured,
            Outcome simulated,
            List<Outcome> runs) {
        static Trial of(Row row) {
            return new Trial(
                    row.experiment().toString(),
                    row.policy().toString(),
                    row.ratePps(),
                    row.durationNs(),
                    row.measured(),
                    row.simulated(),
                    row.runs());
        }
    }

    private record Document(
            String host,
            List<String> verdicts,
            List<String> method,
            HostCosts costs,
            Noise noise,
            List<Point> points,
            Trial quiet,
            List<Trial> trials,
            List<CostFit.Runs> calibration) {}

    /** One table an experiment, then the method and the verdicts. */
    public static String text(LabResult result) {
        StringBuilder text = new StringBuilder(Terminal.paragraph(
                "",
                "Measured on " + result.host()
                        + ". The simulator's predictions are in brackets. Drops are those at the device"
                        + " + those at the socket."));
        for (Experiment experiment : Experiment.values()) {
            text.append('\n')
                    .append(Terminal.paragraph(experiment + ": ", experiment.description()))
                    .append(table(result, experiment));
        }
        text.append('\n');
        result.method().forEach(sentence -> text.append(Terminal.paragraph("- ", sentence)));
        result.verdicts().forEach(sentence -> text.append('\n').append(Terminal.paragraph("", sentence)));
        return text.toString();
    }

    /** Simulated values are the series {@code POLICY-simulated}. */
    public static String csv(LabResult result) {
        Csv csv = new Csv("figure", "policy", "rate_pps", "value");
        for (Point point : points(result)) {
            csv.row(point.figure, point.policy, point.ratePps, point.measured);
            csv.row(point.figure, point.policy + "-simulated", point.ratePps, point.simulated);
        }
        return csv.toString();
    }

    public static String json(LabResult result) {
        return Json.of(new Document(
                result.host(),
                result.verdicts(),
                result.method(),
                result.costs(),
                result.noise(),
                points(result),
                Trial.of(result.quiet()),
                result.rows().stream().map(Trial::of).toList(),
                result.calibration()));
    }

    /** One line for each trial of an experiment. */
    public static Table table(LabResult result, Experiment experiment) {
        List<LabFigure> figures = LabFigure.of(experiment);
        Table table = new Table().right("pps").left("policy").right("reached", "drops %");
        figures.forEach(figure -> table.right(head(figure)));
        for (Row row : result.rowsOf(experiment)) {
            Outcome real = row.measured();
            List<Object> cells = new ArrayList<>(List.of(
                    row.policy() == experiment.setups().get(0) ? Figures.count(row.ratePps()) : "",
                    row.policy(),
                    Figures.decimal(row.reachedPps(real), 0),
                    Figures.decimal(real.percentOfSent(real.droppedAtDevice()), 0) + " + "
                            + padded(real.percentOfSent(real.droppedAtSocket()), 0, 2)));
            figures.forEach(figure -> cells.add(cell(result.point(figure, row))));
            table.row(cells.toArray());
        }
        return table;
    }

    private static String head(LabFigure figure) {
        return switch (figure) {
                    case ACCOUNTING_ERROR, BURSTY_ERROR -> "overcharge ";
                    case SCHEDULING_EFFECT -> "run time ";
                    case RECEPTION_RATE, BURSTY_SERVER, URGENT_RECEPTION -> "received ";
                    case DEADLINE_MISS -> "missed ";
                    case URGENT_DELAY -> "p99 delay ";
                }
                + figure.unit();
    }

    private static String cell(LabPoint point) {
        int decimals = switch (point.figure()) {
            case SCHEDULING_EFFECT -> 0;
            case URGENT_DELAY -> 2;
            default -> 1;
        };
        return Figures.decimal(point.measured(), decimals) + " (" + padded(point.simulated(), decimals, 5) + ")";
    }

    private static String padded(double value, int decimals, int width) {
        String text = Figures.decimal(value, decimals);
        return " ".repeat(Math.max(0, width - text.length())) + text;
    }

    /** The figures, and for each trial the rate reached and the packets dropped. */
    private static List<Point> points(LabResult result) {
        List<Point> points = new ArrayList<>();
        Stream.of(LabFigure.values())
                .flatMap(figure -> result.points(figure).stream())
                .forEach(point -> points.add(new Point(
                        point.figure().toString(),
                        point.policy().toString(),
                        point.ratePps(),
                        rounded(point.measured()),
                        rounded(point.simulated()))));
        for (Row row : result.rows()) {
            points.add(traffic(row, "reached-pps", row::reachedPps));
            points.add(traffic(row, "device-drops", outcome -> outcome.percentOfSent(outcome.droppedAtDevice())));
            points.add(traffic(row, "socket-drops", outcome -> outcome.percentOfSent(outcome.droppedAtSocket())));
        }
        return points;
    }

    private static Point traffic(Row row, String name, ToDoubleFunction<Outcome> value) {
        return new Point(
                row.experiment() + "-" + name,
                row.policy().toString(),
                row.ratePps(),
                rounded(value.applyAsDouble(row.measured())),
                rounded(value.applyAsDouble(row.simulated())));
    }

    private static BigDecimal rounded(double value) {
        return BigDecimal.valueOf(value).setScale(3, RoundingMode.HALF_UP);
    }
}
