package dev.irqledger.sim;

import static dev.irqledger.sim.Workloads.MS;
import static dev.irqledger.sim.Workloads.SECOND;
import static dev.irqledger.sim.Workloads.US;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.irqledger.scheduling.Predictor;
import dev.irqledger.scheduling.Priority;
import org.junit.jupiter.api.Test;

class PoliciesTest {
    private final Workload workload = Workloads.frictionless(2 * SECOND);
    private final DeviceSpec device = workload.device("eth0").ring(256);
    private final SocketSpec socket = workload.socket("s");
    private final TaskSpec reader = workload.task("reader").reads(socket);
    private final TaskSpec hog =
            workload.task("hog").priority(Priority.fifo(50)).work(Work.continuous());

    /** Sends packets of 10 us, so that 10,000 a second are a tenth of the CPU. */
    private void send(int ratePps) {
        workload.costs().packet(10 * US);
        workload.traffic(device, Arrivals.poisson(ratePps), socket);
    }

    @Test
    void irqTimeAccountingDelaysTheBystanderWithoutChargingIt() {
        send(20_000);
        Run.TaskResult billed = workload.run(Policy.LINUX).task("hog");
        Run.TaskResult spared = workload.run(Policy.LINUX_IRQTIME).task("hog");
        assertThat(billed.chargeError()).isCloseTo(0.25, within(0.01));
        assertThat(spared.chargeError()).isZero();
        assertThat(spared.ownNs()).isEqualTo(billed.ownNs());
    }

    @Test
    void aFloodStopsAtAStarvedKsoftirqdOnlyOnLinux49() {
        send(150_000);
        assertThat(workload.run(Policy.LINUX_4_9).task("hog").paidNs()).isLessThan(20 * MS);
        assertThat(workload.run(Policy.LINUX).task("hog").paidNs()).isGreaterThan(500 * MS);
    }

    @Test
    void aNapiThreadRunsAtItsOwnPriorityAndIsChargedItself() {
        send(20_000);
        assertThat(workload.run(Policy.THREADED).bottomHalfNs()).isZero();
        device.threadPriority(Priority.fifo(60));
        Run run = workload.run(Policy.THREADED);
        assertThat(run.task("napi/eth0-0").chargedNs())
                .isEqualTo(run.bottomHalfNs())
                .isPositive();
        assertThat(run.task("hog").paidNs()).isZero();
        assertThat(run.inversionNs()).isEqualTo(run.bottomHalfNs());
    }

    @Test
    void iaGivesTheTimesliceBackToTheTaskThatWasInterrupted() {
        send(20_000);
        reader.perPacket(MS);
        hog.priority(Priority.NORMAL);
        // Of two tasks that never block, each has half of the 1.6 s left by the packets. Under IA the reader's
        // half of the CPU must also cover the 0.4 s that its packets take.
        assertThat(workload.run(Policy.LINUX_2_6).task("hog").ownNs()).isCloseTo(800 * MS, withinPercentage(3));
        assertThat(workload.run(Policy.IA).task("hog").ownNs()).isCloseTo(SECOND, withinPercentage(3));
    }

    @Test
    void isaPaysWithDropsAtTheRing() {
        send(20_000);
        Run run = workload.run(Policy.ISA);
        assertThat(run.task("hog").ownNs()).isEqualTo(2 * SECOND);
        assertThat(run.queued()).isEqualTo(256);
        assertThat(run.droppedAtRing()).isEqualTo(run.offered() - 256);
    }

    @Test
    void withNoWaiterIsaRunsTheBottomHalfOnlyOnAnIdleCpu() {
        workload.traffic(device, Arrivals.constant(100), workload.socket("nobody reads"));
        hog.priority(Priority.nice(19)).work(Work.cycle(SECOND, SECOND));
        var simulation = new Simulation(workload, Policy.ISA, Predictor.HIGHEST_WAITER, null);
        simulation.runUntil(SECOND - 1);
        assertThat(simulation.result().bottomHalfNs()).isZero();
        simulation.runUntil(2 * SECOND);
        assertThat(simulation.result().bottomHalfNs()).isEqualTo(200);
    }

    @Test
    void underIsaACpuBoundTaskDoesNotStarveAReaderOfItsOwnNiceValue() {
        send(10_000);
        hog.priority(Priority.NORMAL);
        assertThat(workload.run(Policy.ISA).dropped()).isZero();
    }

    @Test
    void betterPredictorsCutTheInversionThatARareHighReaderLendsToAFlood() {
        send(20_000);
        SocketSpec control = workload.socket("control");
        workload.task("controller").priority(Priority.fifo(80)).reads(control);
        workload.traffic(device, Arrivals.constant(1), control);
        hog.work(Work.periodic(5 * MS, 10 * MS));
        Run papers = workload.run(Policy.ISA, Predictor.HIGHEST_WAITER);
        Run learning = workload.run(Policy.ISA, Predictor.RECENT);
        Run oracle = workload.run(Policy.ISA, Predictor.ORACLE);
        assertThat(papers.prediction().mispredictionRate()).isGreaterThan(0.99);
        assertThat(learning.prediction().mispredictionRate()).isLessThan(0.3);
        assertThat(oracle.prediction().mispredictionRate()).isZero();
        assertThat(learning.inversionNs()).isLessThan(papers.inversionNs() / 2);
        assertThat(oracle.inversionNs()).isLessThanOrEqualTo(learning.inversionNs());
    }

    @Test
    void flowsSpreadOverQueuesAndOneFlowStaysOnOne() {
        workload.cpus(2);
        device.queuesOn(0, 1);
        hog.on(0);
        workload.task("other").priority(Priority.fifo(50)).on(1).work(Work.continuous());
        TrafficSpec traffic = workload.traffic(device, Arrivals.constant(10_000), socket);
        Run one = workload.run(Policy.LINUX);
        assertThat(Math.min(one.task("hog").paidNs(), one.task("other").paidNs()))
                .isZero();
        traffic.flows(1000);
        assertThat(workload.run(Policy.LINUX).task("hog").paidNs()).isCloseTo(10_000, withinPercentage(10));
    }

    @Test
    void onLoopbackTheSenderPaysAndNoInterruptIsRaised() {
        workload.costs().entry(5 * US).packet(10 * US);
        workload.loopback(workload.task("sender").priority(Priority.fifo(60)), Arrivals.constant(1_000), socket);
        Run run = workload.run(Policy.LINUX);
        assertThat(run.interrupts()).isZero();
        assertThat(run.task("hog").paidNs()).isZero();
        assertThat(run.task("sender").paidNs())
                .isEqualTo(run.task("reader").causedNs())
                .isEqualTo(20 * MS);
    }

    @Test
    void aSenderThatStallsForItsInterruptFallsBehind() {
        workload.costs().entry(10 * US);
        TrafficSpec traffic = workload.traffic(device, Arrivals.constant(80_000), socket);
        Run free = workload.run(Policy.LINUX);
        traffic.senderCost(4 * US, 12 * US);
        Run stalled = workload.run(Policy.LINUX);
        assertThat(free.interrupts()).isEqualTo(free.offered());
        assertThat(stalled.offered()).isLessThan(free.offered());
        assertThat(stalled.interrupts()).isCloseTo(2 * SECOND / (16 * US), within(2L));
    }

    @Test
    void aSenderThatHasFallenBehindStillStopsAtItsEnd() {
        workload.traffic(device, Arrivals.constant(200_000), socket)
                .between(0, SECOND)
                .senderCost(10 * US, 0);
        assertThat(workload.run(Policy.LINUX).offered()).isCloseTo(SECOND / (10 * US), within(2L));
    }

    @Test
    void aRealKernelIsMatchedByItsReleaseAndItsAccounting() {
        assertThat(Policy.ofKernel("4.8.17", false)).isEqualTo(Policy.LINUX);
        assertThat(Policy.ofKernel("5.15.0-91-generic", false)).isEqualTo(Policy.LINUX_4_9);
        assertThat(Policy.ofKernel("6.5.0", false)).isEqualTo(Policy.LINUX);
        assertThat(Policy.ofKernel("5.14.0-427.el9", true)).isEqualTo(Policy.LINUX_IRQTIME);
    }

    @Test
    void moderationSpreadsOneInterruptOverManyPackets() {
        device.interruptGap(MS);
        workload.traffic(device, Arrivals.constant(50_000), socket);
        assertThat(workload.run(Policy.LINUX).interrupts()).isEqualTo(2_000);
    }
}
