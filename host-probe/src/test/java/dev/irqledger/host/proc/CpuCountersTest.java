package dev.irqledger.host.proc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class CpuCountersTest {
    private static final long TICK_NS = 10_000_000;

    @AutoClose
    private final FakeProc proc = new FakeProc();

    private long nowNs;

    @AutoClose
    private final CpuCounters counters = new CpuCounters(proc.root(), proc.sys(), () -> nowNs += 10 * TICK_NS);

    private void sample(String file, String... lines) {
        proc.write(file, lines);
        counters.sample();
    }

    private long netRxAfter(long count) {
        sample("softirqs", " CPU0", "NET_RX: " + count);
        return counters.netRxRuns(0);
    }

    @Test
    void givesEachCpusGainSinceTheLastSample() {
        writeAll(1);
        counters.sample();
        assertThat(figures(1)).containsOnly(0L);

        writeAll(2);
        counters.sample();
        assertThat(figures(1))
                .containsExactly(30L, 12L, 9L, 100L, 2L, 3L, 4L, 2 * TICK_NS, TICK_NS, 4 * TICK_NS, 6 * TICK_NS);
        assertThat(figures(0)).containsOnly(0L);
        assertThat(figures(99)).containsOnly(0L);
    }

    private void writeAll(int n) {
        proc.write("softirqs", " CPU0 CPU1", "TIMER: 1 " + 5 * n, "NET_RX: 1 " + 30 * n, "RCU: 1 " + 7 * n);
        proc.write("interrupts", " CPU0 CPU1", "9: 1 " + 9 * n + "  edge  eth0", "10: 1 " + 50 * n + "  edge  nvme0q1");
        proc.write(
                "net/softnet_stat",
                "1 0 0 0 0 0 0 0 0 0",
                "%x %x %x 0 0 0 0 0 0 %x".formatted(100 * n, 2 * n, 3 * n, 4 * n));
        proc.write("stat", "cpu0 1 1 1 1 1 1 1", "cpu1 %d %d %d %d %d %d %d".formatted(n, n, n, 3 * n, n, n, 2 * n));
    }

    private List<Long> figures(int cpu) {
        return List.of(
                counters.netRxRuns(cpu),
                counters.otherSoftirqRuns(cpu),
                counters.nicInterrupts(cpu),
                counters.processed(cpu),
                counters.dropped(cpu),
                counters.squeezed(cpu),
                counters.receivedRps(cpu),
                counters.softirqNs(cpu),
                counters.irqNs(cpu),
                counters.idleNs(cpu),
                counters.busyNs(cpu));
    }

    @Test
    void aCounterOf32BitsIsFollowedAcrossItsWrap() {
        netRxAfter(0xffff_fff0L);
        assertThat(netRxAfter(4)).isEqualTo(20);
    }

    @Test
    void aCounterThatGoesBackOrLeapsGainsNothingAndThenCountsAgain() {
        netRxAfter(5000);
        assertThat(netRxAfter(4990)).isZero();
        assertThat(netRxAfter(4995)).isEqualTo(5);
        assertThat(netRxAfter(3_000_000_000L)).isZero();
        assertThat(netRxAfter(3_000_000_007L)).isEqualTo(7);
    }

    @Test
    void idleTimeThatDipsIsNotCountedTwiceAndStealIsIgnored() {
        sample("stat", "cpu0 0 0 0 100 20 0 0 500");
        sample("stat", "cpu0 0 0 0 97 20 0 0 18446744073709551610");
        assertThat(counters.idleNs(0) + counters.busyNs(0)).isZero();

        sample("stat", "cpu0 0 0 0 107 15 0 0 3");
        assertThat(counters.idleNs(0)).isEqualTo(2 * TICK_NS);
    }

    @Test
    void aCpuSpendsLittleMoreTimeThanHasPassed() {
        sample("stat", "cpu0 0 0 0 0 0 0 0");
        sample("stat", "cpu0 0 0 0 0 0 0 900000");

        assertThat(counters.softirqNs(0)).isEqualTo(12 * TICK_NS);
    }

    @Test
    void aCpuThatGoesOfflineLendsItsCountsToNoOther() {
        proc.write("stat", "cpu0 0", "cpu1 0", "cpu2 0").write("net/softnet_stat", "1 0 0", "5000 0 0", "10 0 0");
        sample("interrupts", " CPU0 CPU1 CPU2", "9: 1 5000 10  edge  eth0");

        proc.write("stat", "cpu0 0", "cpu2 0").write("net/softnet_stat", "1 0 0", "13 0 0");
        sample("interrupts", " CPU0 CPU2", "9: 1 13  edge  eth0");
        assertThat(figures(1)).containsOnly(0L);
        assertThat(List.of(counters.nicInterrupts(2), counters.processed(2))).containsOnly(3L);

        proc.write("stat", "cpu0 0", "cpu1 0", "cpu2 0").write("net/softnet_stat", "1 0 0", "5000 0 0", "13 0 0");
        sample("interrupts", " CPU0 CPU1 CPU2", "9: 1 5000 13  edge  eth0");
        assertThat(figures(1)).containsOnly(0L);
        assertThat(figures(2)).containsOnly(0L);
    }

    @Test
    void anInterruptsNumberMayPassToAnotherDevice() {
        sample("interrupts", " CPU0", "9: 100  edge  eth0");
        sample("interrupts", " CPU0", "9: 700  edge  nvme0q1");
        sample("interrupts", " CPU0", "9: 800  edge  nvme0q1");
        assertThat(counters.nicInterrupts(0)).isZero();

        sample("interrupts", " CPU0", "9: 900  edge  eth1");
        assertThat(counters.nicInterrupts(0)).isZero();
        sample("interrupts", " CPU0", "9: 904  edge  eth1");
        assertThat(counters.nicInterrupts(0)).isEqualTo(4);
    }

    @Test
    void aKernelThatHasRunNoSoftirqIsUnsupported() {
        sample("softirqs", " CPU0 CPU1", "TIMER: 0 0", "NET_RX: 0 0");
        assertThat(counters.supported()).isFalse();

        sample("softirqs", " CPU0 CPU1", "TIMER: 0 8", "NET_RX: 0 0");
        assertThat(counters.supported()).isTrue();
    }
}
