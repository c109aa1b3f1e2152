package dev.irqledger.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Jdk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The paper's results, from one run of all its experiments at full length. */
class PaperIT {
    @TempDir
    static Path folder;

    private static JsonNode points;

    @BeforeAll
    static void runThePaper() throws IOException {
        // Unlike the other commands, this one runs long enough to need the optimising compiler.
        List<String> command = Jdk.current()
                .java("-XX:+UseSerialGC", "-jar", Jars.CLI, "paper", "--format", "json", "--page", "paper.html");
        points = Child.run(folder, command).json().get("points");
    }

    private static List<Double> series(String figure, String policy) {
        List<Double> values = points.valueStream()
                .filter(point -> point.get("figure").asText().equals(figure)
                        && point.get("policy").asText().equals(policy))
                .map(point -> point.get("value").asDouble())
                .toList();
        assertThat(values).hasSize(8);
        return values;
    }

    private static void assertBelow(List<Double> lower, List<Double> higher) {
        IntStream.range(0, lower.size()).forEach(i -> assertThat(lower.get(i)).isLessThan(higher.get(i)));
    }

    @Test
    void isaMissesNoDeadlineWhileLinuxGoesFromFewToNearlyAll() {
        assertThat(series("deadline-miss", "isa")).containsOnly(0.0);
        List<Double> linux = series("deadline-miss", "linux-2.6");
        assertThat(linux.subList(0, 2)).allMatch(percent -> percent <= 10);
        assertThat(linux.subList(5, 8)).allMatch(percent -> percent >= 90);
    }

    @Test
    void iaIsWithinFivePercentWhereLinuxPassesThirty() {
        assertThat(series("accounting-error", "ia")).allMatch(percent -> percent < 5);
        assertThat(series("accounting-error", "linux-2.6").get(7)).isGreaterThan(30);
        assertThat(series("accounting-time", "optimal")).containsOnly(10_000.0);
    }

    @Test
    void theServerSettlesOnlyOnceItGetsToRun() {
        assertThat(series("compensated-time", "ia-server-100s")).containsOnly(0.0);
        assertBelow(series("compensated-time", "ia"), series("compensated-time", "ia-server-110s"));
    }

    @Test
    void executionTimeGrowsOnLinuxAndIsFlatUnderIsa() {
        assertThat(series("scheduling-effect", "linux-2.6")).isSorted().doesNotHaveDuplicates();
        assertThat(series("scheduling-effect", "isa")).allMatch(ticks -> ticks >= 10_000 && ticks < 10_001);
    }

    @Test
    void isaSpendsLessOnInterruptsAndServesTheServerBetterAtTheTopRates() {
        for (String figure : List.of("interrupt-time", "bursty-overhead")) {
            assertBelow(series(figure, "isa"), series(figure, "linux-2.6"));
        }
        for (String figure : List.of("reception-rate", "bursty-server")) {
            assertBelow(
                    series(figure, "linux-2.6").subList(5, 8),
                    series(figure, "isa").subList(5, 8));
        }
    }

    @Test
    void thePageHasNineFiguresAndThePapersOwnPointsOnThree() throws IOException {
        try (Browser browser = new Browser(folder.resolve("profile"))) {
            browser.assertSound(folder.resolve("paper.html"), 9);
            assertThat(browser.find("#bursts").getText().split("hollow: paper", -1))
                    .hasSize(4);
            browser.mouseOn(".u-over").perform();
            assertThat(browser.find(".readout").getText()).contains("At 31,100 packets/s", "linux-2.6, paper", "50 %");
        }
    }
}
