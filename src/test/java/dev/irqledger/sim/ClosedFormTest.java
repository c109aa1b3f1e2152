package dev.irqledger.sim;

import static dev.irqledger.sim.Workloads.MS;
import static dev.irqledger.sim.Workloads.SECOND;
import static dev.irqledger.sim.Workloads.US;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.irqledger.scheduling.Priority;
import java.util.function.LongSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Simple cases, against the textbook. */
class ClosedFormTest {
    @ParameterizedTest
    @EnumSource
    void responseTimesAreThoseOfFixedPriorityAnalysis(Policy policy) {
        long[] work = {3 * MS, 3 * MS, 5 * MS};
        long[] period = {7 * MS, 12 * MS, 20 * MS};
        Workload workload = Workloads.frictionless(420 * MS);
        for (int i = 0; i < work.length; i++) {
            workload.task("t" + i).priority(Priority.fifo(9 - i)).work(Work.periodic(work[i], period[i]));
        }
        Run run = workload.run(policy);
        for (int i = 0; i < work.length; i++) {
            // R = C + sum over higher tasks of ceil(R / T) C, to its fixed point.
            long response = 0;
            for (long next = work[i]; next != response; ) {
                response = next;
                next = work[i];
                for (int higher = 0; higher < i; higher++) {
                    next += (response + period[higher] - 1) / period[higher] * work[higher];
                }
            }
            assertThat(run.task("t" + i).worstResponseNs()).isEqualTo(response);
            assertThat(run.task("t" + i).deadlines()).isEqualTo(420 * MS / period[i]);
            assertThat(run.task("t" + i).missed()).isZero();
        }
    }

    @Test
    void aJitteryInterruptServesEachPacketThatArrivesBeforeIt() {
        Workload workload = Workloads.frictionless(SECOND);
        SocketSpec socket = workload.socket("s");
        workload.task("reader").reads(socket);
        DeviceSpec device = workload.device("d").interruptLatency(5 * US).interruptJitter(10 * US);
        workload.traffic(device, Arrivals.constant(100_000), socket);
        Run run = workload.run(Policy.LINUX);
        // The k-th next packet comes first with probability exp(-(10 k - 5) / 10).
        double perInterrupt = 1 + Math.exp(-0.5) / (1 - Math.exp(-1));
        assertThat((double) run.offered() / run.interrupts()).isCloseTo(perInterrupt, withinPercentage(2));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.7, 1.0, 1.5})
    void aSocketLosesWhatAnMd1kQueueLoses(double load) {
        Workload workload = Workloads.frictionless(5 * SECOND);
        SocketSpec socket = workload.socket("s").capacity(2);
        workload.task("reader").reads(socket).perPacket(10 * US);
        workload.traffic(workload.device("d"), Arrivals.poisson(load * 100_000), socket);
        Run run = workload.run(Policy.LINUX);
        // M/D/1/3, with two waiting and one in service, by the chain embedded at departures.
        double none = Math.exp(-load);
        double one = (1 - none) / none;
        double two = (one - load * none * (1 + one)) / none;
        double loss = 1 - 1 / (1 / (1 + one + two) + load);
        assertThat((double) run.dropped() / run.offered()).isCloseTo(loss, withinPercentage(3));
    }

    @Test
    void interruptsStretchATaskByTheirShareOfTheCpu() {
        Workload workload = Workloads.frictionless(2 * SECOND);
        workload.costs().entry(6 * US).poll(US).packet(3 * US);
        workload.task("hog").priority(Priority.fifo(1)).work(Work.cycle(SECOND, SECOND));
        workload.traffic(workload.device("d"), Arrivals.constant(20_000), workload.socket("s"));
        assertThat(workload.run(Policy.LINUX).task("hog").worstResponseNs())
                .isCloseTo((long) (SECOND / (1 - 0.2)), within(20 * US));
    }

    @Test
    void burstsHaveTheirMeanSizeAndRate() {
        LongSupplier times = Arrivals.bursty(10_000, 50, 1e6).open(new Dice(1));
        int packets = 2_000_000;
        long bursts = 0;
        long last = 0;
        for (int i = 0; i < packets; i++) {
            long now = times.getAsLong();
            bursts += now - last > US + 1 ? 1 : 0;
            last = now;
        }
        assertThat((double) packets / bursts).isCloseTo(50, withinPercentage(2));
        assertThat(packets * 1e9 / last).isCloseTo(10_000, withinPercentage(2));
    }

    @Test
    void exponentialDrawsAreTheLogarithmsOfUniformOnes() {
        var uniform = new Dice(5);
        assertThat(DoubleStream.generate(new Dice(5)::exponential)
                        .limit(10_000)
                        .map(x -> Math.abs(x + Math.log(uniform.fraction())))
                        .max()
                        .orElseThrow())
                .isLessThan(1e-6);
    }
}
