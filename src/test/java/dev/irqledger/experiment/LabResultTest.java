package dev.irqledger.experiment;

import static dev.irqledger.experiment.SimulatedHost.COSTS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.html.LabPage;
import dev.irqledger.report.LabReport;
import java.util.List;
import org.junit.jupiter.api.Test;

class LabResultTest {
    private static final LabResult RESULT = SimulatedHost.lab(COSTS, 4_200, 124_900);

    @Test
    void aRunOnADisturbedHostSaysSoFirst() {
        assertThat(withNoise(new Noise(3, 12)).verdicts().get(0)).startsWith("The host was disturbed during 12 trials");
        assertThat(withNoise(new Noise(30, 1)).verdicts()).isEqualTo(RESULT.verdicts());
    }

    private static LabResult withNoise(Noise noise) {
        return new LabResult(
                RESULT.platform(), RESULT.costs(), RESULT.calibration(), noise, RESULT.quiet(), RESULT.rows());
    }

    @Test
    void everyPredictedPacketIsDeliveredOrDropped() {
        assertThat(RESULT.rows())
                .extracting(Row::simulated)
                .allSatisfy(outcome -> assertThat(outcome.sent())
                        .isPositive()
                        .isEqualTo(outcome.delivered() + outcome.droppedAtDevice() + outcome.droppedAtSocket()));
    }

    @Test
    void theMedianOfSeveralRunsStillAddsUp() {
        Outcome.CpuBound task = new Outcome.CpuBound(100, 20, 120, 10, 1);

        Outcome median = Outcome.median(List.of(
                new Outcome(100, 10, 0, 90, 7, 1, 4, new Outcome.CpuBound(100, 90, 190, 10, 9)),
                new Outcome(90, 80, 10, 0, 8, 3, 5, task),
                new Outcome(50, 40, 5, 5, 9, 2, 6, new Outcome.CpuBound(100, 10, 110, 10, 0))));

        assertThat(median).isEqualTo(new Outcome(90, 40, 10, 40, 8, 2, 5, task));
    }

    @Test
    void deadlinesAreSummedUpOnlyWhereStockLinuxMissesMostOfThem() {
        assertThat(RESULT.verdicts().get(1))
                .contains("(124,900 packets/s)", "linux missed 10 of 10", "isa missed 0 of 10");
        assertThat(SimulatedHost.lab(COSTS, 4_200).verdicts().get(1)).contains("at none of these rates");
    }

    @Test
    void aSimulatorThatIsWrongIsReportedAsWrong() {
        HostCosts halfTheEntry = new HostCosts(0.02, 6_000, 2_000, 1_000, 15_000, 3_000, 2_500, 4_000, 10_000);

        assertThat(RESULT.verdicts().get(3)).contains("overcharge within 0.0%");
        assertThat(SimulatedHost.lab(halfTheEntry, 4_200).verdicts().get(3))
                .containsPattern("overcharge within 4\\d\\.\\d% \\(worst at 4,200\\)");
    }

    @Test
    void theCalibrationsOwnRateIsNoTestOfTheSimulator() {
        assertThat(SimulatedHost.lab(COSTS, CostFit.RATE_PPS).verdicts())
                .isNotEmpty()
                .noneMatch(sentence -> sentence.contains("simulator"));
    }

    @Test
    void theCsvHasThePapersColumnsAndAPredictionForEachValue() {
        List<String> lines = LabReport.csv(RESULT).lines().toList();

        assertThat(lines.get(0)).isEqualTo("figure,policy,rate_pps,value");
        assertThat(lines)
                .contains(
                        "deadline-miss,linux,124900,100.000",
                        "deadline-miss,isa-simulated,124900,0.000",
                        "urgent-device-drops,isa,4200,0.000");
        assertThat(lines.stream().filter(line -> line.contains("-simulated,"))).hasSize(lines.size() / 2);
    }

    @Test
    void textAndPageShowEachExperimentWithTheRateReachedAndTheDrops() {
        assertThat(LabReport.text(RESULT))
                .containsSubsequence("constant:", "reached", "drops %", "corrected", "bursty:", "urgent:", "p99 delay");
        assertThat(LabPage.of(RESULT))
                .containsSubsequence("id=\"constant\"", "isa, simulated", "reached", "id=\"paper\"", "isa, paper");
    }
}
