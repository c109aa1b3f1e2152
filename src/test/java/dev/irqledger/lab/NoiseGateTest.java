package dev.irqledger.lab;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.experiment.Noise;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class NoiseGateTest {
    private final AtomicInteger trials = new AtomicInteger();

    @Test
    void aTrialBetweenCalmControlsStands() throws Exception {
        NoiseGate gate = gate(Long.MAX_VALUE, 0.02, 0.03);

        assertThat(gate.run(trials::incrementAndGet)).isEqualTo(1);
        assertThat(gate.noise()).isEqualTo(new Noise(0, 0));
    }

    @Test
    void aTrialBeforeADisturbedControlIsRepeatedOnceTheHostIsCalm() throws Exception {
        NoiseGate gate = gate(Long.MAX_VALUE, 0.02, 0.2, 0.2, 0.02, 0.02);

        assertThat(gate.run(trials::incrementAndGet)).isEqualTo(2);
        assertThat(gate.noise()).isEqualTo(new Noise(1, 0));
    }

    @Test
    void withNoPatienceLeftADisturbedTrialStandsAndIsCounted() throws Exception {
        NoiseGate gate = gate(0, 0.02, 0.2);

        gate.run(trials::incrementAndGet);

        assertThat(gate.run(trials::incrementAndGet)).isEqualTo(2);
        assertThat(gate.noise().repeated()).isZero();
        assertThat(gate.noise().kept()).isPositive();
    }

    private static NoiseGate gate(long patienceNs, Double... losses) {
        Iterator<Double> controls = List.of(losses).iterator();
        return new NoiseGate(controls::next, patienceNs);
    }
}
