package dev.irqledger.paper;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The paper's results, from one run of all its experiments at full length. */
class PaperTest {
    private static final Paper PAPER = Paper.run(1);

    private static List<Double> series(Figure figure, String policy) {
        List<Double> values = PAPER.points().stream()
                .filter(point -> point.figure() == figure && point.policy().equals(policy))
                .map(Point::value)
                .toList();
        assertThat(values).hasSize(8);
        return values;
    }

    private static void assertBelow(List<Double> lower, List<Double> higher) {
        IntStream.range(0, lower.size()).forEach(i -> assertThat(lower.get(i)).isLessThan(higher.get(i)));
    }

    @Test
    void isaMissesNoDeadlineWhileLinuxGoesFromFewToNearlyAll() {
        assertThat(series(Figure.DEADLINE_MISS, "isa")).containsOnly(0.0);
        List<Double> linux = series(Figure.DEADLINE_MISS, "linux-2.6");
        assertThat(linux.subList(0, 2)).allMatch(percent -> percent <= 10);
        assertThat(linux.subList(5, 8)).allMatch(percent -> percent >= 90);
    }

    @Test
    void iaIsWithinFivePercentWhereLinuxPassesThirty() {
        assertThat(series(Figure.ACCOUNTING_ERROR, "ia")).allMatch(percent -> percent < 5);
        assertThat(series(Figure.ACCOUNTING_ERROR, "linux-2.6").get(7)).isGreaterThan(30);
        assertThat(series(Figure.ACCOUNTING_TIME, "optimal")).containsOnly(10_000.0);
    }

    @Test
    void theServerSettlesOnlyOnceItGetsToRun() {
        assertThat(series(Figure.COMPENSATED_TIME, "ia-server-100s")).containsOnly(0.0);
        assertBelow(series(Figure.COMPENSATED_TIME, "ia"), series(Figure.COMPENSATED_TIME, "ia-server-110s"));
    }

    @Test
    void executionTimeGrowsOnLinuxAndIsFlatUnderIsa() {
        assertThat(series(Figure.SCHEDULING_EFFECT, "linux-2.6")).isSorted().doesNotHaveDuplicates();
        assertThat(series(Figure.SCHEDULING_EFFECT, "isa")).allMatch(ticks -> ticks >= 10_000 && ticks < 10_001);
    }

    @Test
    void isaSpendsLessOnInterruptsAndServesTheServerBetterAtTheTopRates() {
        for (Figure figure : List.of(Figure.INTERRUPT_TIME, Figure.BURSTY_OVERHEAD)) {
            assertBelow(series(figure, "isa"), series(figure, "linux-2.6"));
        }
        for (Figure figure : List.of(Figure.RECEPTION_RATE, Figure.BURSTY_SERVER)) {
            assertBelow(
                    series(figure, "linux-2.6").subList(5, 8),
                    series(figure, "isa").subList(5, 8));
        }
    }
}
