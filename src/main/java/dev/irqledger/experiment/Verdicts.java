package dev.irqledger.experiment;

import static dev.irqledger.units.Figures.count;
import static dev.irqledger.units.Figures.decimal;

import dev.irqledger.sim.Policy;
import dev.irqledger.units.Figures;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Sums a run of the lab up, with the figures as they fell. Only the controls can call a run spoiled. */
final class Verdicts {
    private static final double DISTURBED_SHARE = 0.1;

    private final LabResult result;

    Verdicts(LabResult result) {
        this.result = result;
    }

    List<String> all() {
        List<String> sentences = new ArrayList<>(List.of(charges(), deadlines(), urgentReader()));
        Stream.of(Experiment.CONSTANT, Experiment.BURSTY).forEach(experiment -> addSimulator(experiment, sentences));
        int runs = result.rows().stream().mapToInt(row -> row.runs().size()).sum();
        if (result.noise().kept() > DISTURBED_SHARE * runs) {
            sentences.add(0, disturbance());
        }
        return sentences;
    }

    private String disturbance() {
        return "The host was disturbed during " + result.noise().kept() + " trials, so these figures show its noise as"
                + " much as the kernel. Run lab again when the host is quieter.";
    }

    private String charges() {
        return "Under even traffic, the CPU-bound task's charge was off by up to "
                + Experiment.CONSTANT.setups().stream()
                        .map(setup -> worstError(LabFigure.ACCOUNTING_ERROR, rows(Experiment.CONSTANT, setup))
                                + " with " + setup)
                        .collect(Collectors.joining(", "))
                + ".";
    }

    private String deadlines() {
        List<Integer> hard = rows(Experiment.BURSTY, Setup.LINUX).stream()
                .filter(row -> result.point(LabFigure.DEADLINE_MISS, row).measured() > 50)
                .map(Row::ratePps)
                .toList();
        if (hard.isEmpty()) {
            return "Stock Linux missed over half the deadlines at none of these rates.";
        }
        List<String> scores = new ArrayList<>();
        for (Setup setup : Experiment.BURSTY.setups()) {
            List<Row> rows = rows(Experiment.BURSTY, setup).stream()
                    .filter(row -> hard.contains(row.ratePps()))
                    .toList();
            scores.add(setup + " missed " + sum(rows, outcome -> outcome.task().missed()) + " of "
                    + sum(rows, outcome -> outcome.task().deadlines())
                    + (setup == Setup.ISA
                            ? ", and charged the task within " + worstError(LabFigure.BURSTY_ERROR, rows)
                                    + " of its cost with no traffic"
                            : ""));
        }
        return "At the rates where stock Linux missed over half the deadlines ("
                + hard.stream().map(rate -> count(rate)).collect(Collectors.joining("; ")) + " packets/s), "
                + String.join(", ", scores) + ".";
    }

    private String urgentReader() {
        List<String> scores = new ArrayList<>();
        for (Setup setup : Experiment.URGENT.setups()) {
            List<Row> rows = rows(Experiment.URGENT, setup);
            long delayNs = rows.stream()
                    .mapToLong(row -> row.measured().delayP99Ns())
                    .max()
                    .orElse(0);
            scores.add(Figures.percent((double) sum(rows, Outcome::delivered), (double) sum(rows, Outcome::sent))
                    + " with " + setup + " (" + Figures.duration(delayNs) + ")");
        }
        return "With the reader above the task, the packets delivered (and the worst p99 delay) were "
                + String.join(", ", scores) + ".";
    }

    private void addSimulator(Experiment experiment, List<String> sentences) {
        List<Row> others = rows(experiment, Setup.LINUX).stream()
                .filter(row -> row.ratePps() != CostFit.RATE_PPS)
                .toList();
        if (others.isEmpty()) {
            return;
        }
        // A kernel that times its interrupts overcharges nobody, so there is only the delay to predict.
        boolean billed = result.platform().stock() != Policy.LINUX_IRQTIME;
        ToDoubleFunction<Outcome.CpuBound> cost =
                billed ? Outcome.CpuBound::chargePerWork : Outcome.CpuBound::timePerWork;
        Row quiet = result.quiet();
        Check excess = new Check(
                billed ? "overcharge" : "lost time",
                outcome -> growth(cost, outcome, quiet.measured()),
                outcome -> growth(cost, outcome, quiet.simulated()));
        Check delivered = new Check("delivered packets", Outcome::delivered, Outcome::delivered);
        sentences.add("In the " + experiment + " experiment, away from its calibration's rate, the simulator predicted"
                + " the stock kernel's " + excess.worstOf(others) + " and its " + delivered.worstOf(others) + ".");
    }

    private static double growth(ToDoubleFunction<Outcome.CpuBound> cost, Outcome loaded, Outcome quiet) {
        return cost.applyAsDouble(loaded.task()) / cost.applyAsDouble(quiet.task()) - 1;
    }

    /** One quantity by which the simulator is judged, as it is read from a real outcome and from a simulated one. */
    private record Check(String name, ToDoubleFunction<Outcome> real, ToDoubleFunction<Outcome> simulated) {
        String worstOf(List<Row> rows) {
            Row worst =
                    rows.stream().max(Comparator.comparingDouble(this::error)).orElseThrow();
            double spread = worst.runs().stream()
                    .mapToDouble(run -> percentOff(real.applyAsDouble(run), worst))
                    .max()
                    .orElseThrow();
            return name + " within " + decimal(error(worst), 1) + "% (worst at " + count(worst.ratePps())
                    + (worst.runs().size() > 1
                            ? ", where single real runs were up to " + decimal(spread, 1) + "% off their median"
                            : "")
                    + ")";
        }

        private double error(Row row) {
            return percentOff(simulated.applyAsDouble(row.simulated()), row);
        }

        private double percentOff(double value, Row row) {
            return 100 * Math.abs(value / real.applyAsDouble(row.measured()) - 1);
        }
    }

    private String worstError(LabFigure figure, List<Row> rows) {
        double worst = rows.stream()
                .mapToDouble(row -> Math.abs(result.point(figure, row).measured()))
                .max()
                .orElse(0);
        return decimal(worst, 1) + "%";
    }

    private List<Row> rows(Experiment experiment, Setup setup) {
        return result.rowsOf(experiment).stream()
                .filter(row -> row.policy() == setup)
                .toList();
    }

    private static long sum(List<Row> rows, ToLongFunction<Outcome> count) {
        return rows.stream().map(Row::measured).mapToLong(count).sum();
    }
}
