package dev.irqledger.experiment;

import static dev.irqledger.units.Figures.duration;

import dev.irqledger.units.Figures;
import java.util.Comparator;
import java.util.List;

/**
 * A run of the lab.
 *
 * @param quiet the constant-rate experiment with no traffic, which gives the CPU-bound task's optimal charge
 * @param rows by experiment, rate and policy
 */
public record LabResult(
        Platform platform, HostCosts costs, List<CostFit.Runs> calibration, Noise noise, Row quiet, List<Row> rows) {
    /** Takes the rows in any order, with the quiet one among them. */
    public static LabResult of(Prediction prediction, List<CostFit.Runs> calibration, Noise noise, List<Row> rows) {
        return new LabResult(
                prediction.platform(),
                prediction.costs(),
                calibration,
                noise,
                rows.stream().filter(row -> row.ratePps() == 0).findFirst().orElseThrow(),
                rows.stream()
                        .filter(row -> row.ratePps() > 0)
                        .sorted(Comparator.comparing(Row::experiment)
                                .thenComparingInt(Row::ratePps)
                                .thenComparing(Row::policy))
                        .toList());
    }

    public String host() {
        return platform.description();
    }

    /** By rate and policy. */
    public List<LabPoint> points(LabFigure figure) {
        return rowsOf(figure.experiment()).stream()
                .map(row -> point(figure, row))
                .toList();
    }

    public List<Row> rowsOf(Experiment experiment) {
        return rows.stream().filter(row -> row.experiment() == experiment).toList();
    }

    public LabPoint point(LabFigure figure, Row row) {
        return new LabPoint(
                figure,
                row.policy(),
                row.ratePps(),
                figure.value(row.measured(), quiet.measured()),
                figure.value(row.simulated(), quiet.simulated()));
    }

    /** How the figures came about, in sentences. */
    public List<String> method() {
        return List.of(
                "Datagrams of " + Load.PAYLOAD_BYTES + " bytes crossed a veth pair between two private namespaces. With"
                        + " no traffic the CPU-bound task lost " + Figures.percent(costs.idleShare(), 1)
                        + " of its time; errors are over its cost then.",
                "The simulator was calibrated on the stock kernel at a mean of " + Figures.count(CostFit.RATE_PPS)
                        + " packets/s, evenly spaced and in bursts. An interrupt takes " + duration(costs.latencyNs())
                        + " to arrive and costs " + duration(costs.entryNs()) + ", plus " + duration(costs.packetNs())
                        + " a packet. A read costs " + duration(costs.readNs()) + ". A send costs "
                        + duration(costs.sendNs()) + ", plus " + duration(costs.raiseNs())
                        + " if it raises an interrupt.",
                rows.get(0).runs().size() == 1
                        ? "Each figure is from one run."
                        : "Runs of each constant and bursty trial on the stock kernel: "
                                + rows.get(0).runs().size() + ", of which the median is"
                                + " shown. Each other figure is from one run.",
                "Controls with no traffic ran between the trials. Trials repeated because one found the host disturbed: "
                        + noise.repeated() + ". Disturbed trials kept for lack of time: " + noise.kept() + ".");
    }

    /** What the run shows, in sentences. */
    public List<String> verdicts() {
        return new Verdicts(this).all();
    }
}
