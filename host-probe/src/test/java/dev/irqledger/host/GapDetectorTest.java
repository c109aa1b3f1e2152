package dev.irqledger.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.Test;

class GapDetectorTest {
    private static final long SPIN_NS = 100_000_000;

    @Test
    void theCycleCounterKeepsTimeWithTheMonotonicClock() throws InterruptedException {
        CycleCounter counter = CycleCounter.get();
        long outerStartNs = System.nanoTime();
        long start = counter.read();
        Thread.sleep(50);
        long cycles = counter.read() - start;
        long outerNs = System.nanoTime() - outerStartNs;

        assertThat(cycles * 1e9 / counter.frequencyHz()).isBetween(0.99 * 50e6, 1.01 * outerNs);
    }

    /** However idle the host is, its timer interrupts a busy CPU. */
    @Test
    void eitherLoopSpinsForTheTimeAskedAndLosesPartOfIt() {
        for (LongUnaryOperator loop : List.<LongUnaryOperator>of(GapDetector::lostNs, GapDetector::lostByNanoTime)) {
            long startNs = System.nanoTime();
            long lostNs = loop.applyAsLong(SPIN_NS);
            long spunNs = System.nanoTime() - startNs;

            assertThat(spunNs).isGreaterThan(SPIN_NS * 99 / 100);
            assertThat(lostNs).isStrictlyBetween(0L, spunNs);
        }
    }
}
