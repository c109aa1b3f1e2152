package dev.irqledger.html;

import dev.irqledger.experiment.Experiment;
import dev.irqledger.experiment.LabFigure;
import dev.irqledger.experiment.LabPoint;
import dev.irqledger.experiment.LabResult;
import dev.irqledger.experiment.Setup;
import dev.irqledger.paper.Point;
import dev.irqledger.paper.Published;
import dev.irqledger.report.LabReport;
import dev.irqledger.sim.Policy;
import j2html.tags.DomContent;
import java.util.List;
import java.util.Map;

/** The page of {@code lab}. */
public final class LabPage {
    /** A setup keeps its pen from figure to figure. The first three have the pens of the paper's page. */
    private static final List<Setup> PENS =
            List.of(Setup.ISA, Setup.LINUX, Setup.IA, Setup.CORRECTED, Setup.THREADED_NORMAL, Setup.THREADED_HIGH);

    private static final Map<String, Setup> IN_THE_PAPER =
            Map.of(Policy.LINUX_2_6.toString(), Setup.LINUX, Policy.ISA.toString(), Setup.ISA);

    private LabPage() {}

    public static String of(LabResult result) {
        List<String> verdicts = result.verdicts();
        Page page = new Page("The paper's experiments, measured on " + result.host(), verdicts.get(0));
        verdicts.stream().skip(1).forEach(page::lede);
        for (Experiment experiment : Experiment.values()) {
            page.section(
                    experiment.label(),
                    experiment.title(),
                    "measured, with the simulator's predictions",
                    Blocks.guide(experiment.description() + " Lines are measured; hollow markers are simulated."),
                    Blocks.grid(LabFigure.of(experiment).stream()
                            .map(figure -> besideSimulated(result, figure))
                            .toList()),
                    Blocks.folded(
                            "Each trial, with the rate reached and the drops (predictions in brackets)",
                            Blocks.table(LabReport.table(result, experiment))));
        }
        page.section(
                "Paper",
                "Beside the paper",
                "measured, with the paper's points",
                Blocks.guide("Lines are measured; hollow markers are the paper's values. Its task had less slack, 5% of"
                        + " the period, and its server that much less time."),
                Blocks.grid(List.of(
                        besidePublished(result, LabFigure.DEADLINE_MISS),
                        besidePublished(result, LabFigure.BURSTY_SERVER))));
        page.section("Method", "Where the figures come from", "", Blocks.sentences(result.method()));
        return page.render();
    }

    private static DomContent besideSimulated(LabResult result, LabFigure figure) {
        RateChart chart = measured(result.points(figure), figure, "simulated");
        for (LabPoint point : result.points(figure)) {
            chart.overlay(point.policy().toString(), PENS.indexOf(point.policy()), point.ratePps(), point.simulated());
        }
        return chart.render("");
    }

    private static DomContent besidePublished(LabResult result, LabFigure figure) {
        List<LabPoint> points = result.points(figure).stream()
                .filter(point -> IN_THE_PAPER.containsValue(point.policy()))
                .toList();
        RateChart chart = measured(points, figure, "paper");
        for (Point point : Published.POINTS) {
            if (point.figure().name().equals(figure.name())) {
                chart.overlay(
                        point.policy(), PENS.indexOf(IN_THE_PAPER.get(point.policy())), point.ratePps(), point.value());
            }
        }
        return chart.render("");
    }

    private static RateChart measured(List<LabPoint> points, LabFigure figure, String overlay) {
        RateChart chart = new RateChart(figure.title(), figure.unit(), overlay);
        for (LabPoint point : points) {
            chart.point(point.policy().toString(), PENS.indexOf(point.policy()), point.ratePps(), point.measured());
        }
        return chart;
    }
}
