package dev.irqledger.html;

import dev.irqledger.paper.Figure;
import dev.irqledger.paper.Paper;
import dev.irqledger.paper.Point;
import dev.irqledger.sim.Policy;
import dev.irqledger.units.Figures;
import j2html.tags.DomContent;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The page of {@code paper}. */
public final class PaperPage {
    /** A series keeps its pen from figure to figure. */
    private static final List<String> PENS =
            List.of("isa", "linux-2.6", "ia", "ia-server-100s", "ia-server-110s", "optimal");

    private final Paper paper;

    private PaperPage(Paper paper) {
        this.paper = paper;
    }

    public static String of(Paper paper) {
        return new PaperPage(paper).render();
    }

    private String render() {
        Page page = new Page(
                "The paper's experiments, simulated with seed " + paper.seed(),
                "Linux 2.6 overcharges a CPU-bound task by up to " + worst(Figure.ACCOUNTING_ERROR, Policy.LINUX_2_6)
                        + " for another task's packets. With interrupt accounting (IA) the error is at most "
                        + worst(Figure.ACCOUNTING_ERROR, Policy.IA) + ".");
        page.lede("Under bursts the task misses " + range(Figure.DEADLINE_MISS, Policy.LINUX_2_6)
                + " of its deadlines on Linux as the rate rises, and " + range(Figure.DEADLINE_MISS, Policy.ISA)
                + " with interrupt scheduling (ISA).");
        page.lede("The packets' server runs only in the time left over. It receives "
                + range(Figure.BURSTY_SERVER, Policy.LINUX_2_6) + " of the bursts on Linux, and "
                + range(Figure.BURSTY_SERVER, Policy.ISA)
                + " with ISA, whose ring overflows while the bottom half waits.");
        page.section(
                "Bursts",
                "Bursts of packets",
                "simulated, with the paper's points",
                Blocks.guide("A real-time task has 0.95 s of work due each second, and shares one CPU with a UDP "
                        + "server. Lines are simulated; hollow markers are the paper's values. A tick is 10 ms."),
                figures(true));
        page.section(
                "Constant",
                "A constant rate of packets",
                "simulated",
                Blocks.guide("The real-time task works for 100 s and sleeps for 10 s. The paper's values for these "
                        + "figures are not available, only its conclusions."),
                figures(false));
        page.section(
                "Method",
                "Where the figures come from",
                "",
                Blocks.sentences(List.of(
                        "The paper is Yuting Zhang and Richard West, \"Process-Aware Interrupt Scheduling and "
                                + "Accounting\", RTSS 2006. Its points were read off the charts in the authors' "
                                + "slides, and are rough.",
                        "Nothing here was measured on this machine: every line comes from the simulated kernel, with "
                                + "one set of parameters. 'irqledger lab' runs the experiments on the real kernel.",
                        "Optimal is the task's charge with no packets at all.")));
        return page.render();
    }

    private DomContent figures(boolean published) {
        return Blocks.grid(Stream.of(Figure.values())
                .filter(figure -> pointsOf(figure, paper.published()).findAny().isPresent() == published)
                .map(this::figure)
                .toList());
    }

    private DomContent figure(Figure figure) {
        RateChart chart = new RateChart(figure.title(), figure.unit(), "paper");
        pointsOf(figure, paper.points())
                .forEach(point -> chart.point(label(point), pen(point), point.ratePps(), point.value()));
        pointsOf(figure, paper.published())
                .forEach(point -> chart.overlay(point.policy(), pen(point), point.ratePps(), point.value()));
        return chart.render(
                "In the paper: " + figure.claim() + "." + widestGap(figure).orElse(""));
    }

    private static int pen(Point point) {
        return Math.max(0, PENS.indexOf(point.policy()));
    }

    private static String label(Point point) {
        if (point.figure() != Figure.COMPENSATED_TIME) {
            return point.policy();
        }
        return point.policy().equals(Policy.IA.toString())
                ? "taken from the task"
                : point.policy().replaceFirst("ia-server-(\\d+)s", "given in $1 s");
    }

    private Optional<String> widestGap(Figure figure) {
        record Gap(Point ours, Point theirs) {}
        String unit = figure.unit().equals("%") ? "%" : " " + figure.unit();
        return pointsOf(figure, paper.published())
                .flatMap(theirs -> pointsOf(figure, paper.points())
                        .filter(ours -> ours.policy().equals(theirs.policy()) && ours.ratePps() == theirs.ratePps())
                        .map(ours -> new Gap(ours, theirs)))
                .max(Comparator.comparingDouble(
                        gap -> Math.abs(gap.ours().value() - gap.theirs().value())))
                .map(gap -> " Furthest apart: " + gap.ours().policy() + " at "
                        + Figures.count(gap.ours().ratePps()) + " packets/s, "
                        + Figures.decimal(gap.ours().value(), 0) + unit + " here and "
                        + Figures.decimal(gap.theirs().value(), 0) + unit + " there.");
    }

    private static Stream<Point> pointsOf(Figure figure, List<Point> points) {
        return points.stream().filter(point -> point.figure() == figure);
    }

    private DoubleSummaryStatistics values(Figure figure, Policy policy) {
        return pointsOf(figure, paper.points())
                .filter(point -> point.policy().equals(policy.toString()))
                .mapToDouble(Point::value)
                .summaryStatistics();
    }

    private String worst(Figure figure, Policy policy) {
        return Wording.percent(values(figure, policy).getMax() / 100);
    }

    private String range(Figure figure, Policy policy) {
        String least = Wording.percent(values(figure, policy).getMin() / 100);
        String most = worst(figure, policy);
        return least.equals(most) ? most : least + " to " + most;
    }
}
