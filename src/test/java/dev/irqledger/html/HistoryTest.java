package dev.irqledger.html;

import static dev.irqledger.html.MadeUpRecording.INTERVAL_NS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.irqledger.html.History.Measure;
import dev.irqledger.html.History.Step;
import dev.irqledger.trace.Source;
import java.util.List;
import org.junit.jupiter.api.Test;

class HistoryTest {
    private final MadeUpRecording recording = new MadeUpRecording(Source.EBPF, 10_000);

    @Test
    void aLongRecordingKeepsItsOneBurstAndItsTotalsInBoundedSteps() {
        int intervals = 4 * History.MOST_STEPS + 3;
        for (int i = 0; i < intervals; i++) {
            boolean burst = i == 12_345;
            recording.interval(10, burst ? 700 : 0, burst ? 9_000 : 100, 0);
        }

        List<Step> steps = recording.history.steps();
        assertThat(steps).hasSizeBetween(History.MOST_STEPS / 2, History.MOST_STEPS);
        assertThat(steps.get(steps.size() - 1).endNs()).isEqualTo(intervals * INTERVAL_NS);
        assertThat(steps)
                .filteredOn(step -> step.peak(Measure.DROPPED_PPS) > 0)
                .singleElement()
                .satisfies(step -> {
                    assertThat(12_345 * INTERVAL_NS).isBetween(step.startNs(), step.endNs() - 1);
                    assertThat(step.peak(Measure.DROPPED_PPS)).isEqualTo(7_000);
                    assertThat(step.peak(Measure.ARRIVED_PPS)).isEqualTo(7_100);
                    assertThat(step.peak(Measure.QUEUE_PERCENT)).isEqualTo(90);
                });
        double arrived = steps.stream()
                .mapToDouble(step -> step.mean(Measure.ARRIVED_PPS) * (step.endNs() - step.startNs()) / 1e9)
                .sum();
        assertThat(arrived).isCloseTo(10.0 * intervals + 700, within(1e-3));
    }

    @Test
    void aPauseIsDrawnOverTheIntervalsThatItCovered() {
        for (long pauseNs : new long[] {0, 0, 0, 250_000_000, 0, 5_000_000}) {
            recording.interval(10, 0, 0, pauseNs);
        }

        assertThat(recording.history.steps())
                .extracting(step -> step.peak(Measure.PAUSE_MS))
                .containsExactly(0.0, 250.0, 250.0, 250.0, 0.0, 5.0);
    }
}
