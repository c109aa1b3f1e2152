package dev.irqledger.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.CpuSample;
import dev.irqledger.trace.Host;
import dev.irqledger.trace.NetSample;
import dev.irqledger.trace.RandomRecording;
import dev.irqledger.trace.Reads;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.Source;
import dev.irqledger.trace.ThreadSample;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One interval of 100 ms, in which a thread reads 1,000 datagrams and CPU 1 does the receive work. */
class ProcEstimateTest {
    private static final long MS = 1_000_000;
    private static final int BYSTANDER = 1;
    private static final int READER = 2;

    /** In us: an entry 10 +- 1, a run 2, a packet 1, a wake-up 8 or on an idle CPU 4, and a loopback packet 1.5. */
    private static final Calibration COSTS = new Calibration(10_000, 1000, 2000, 1000, 8000, 4000, 1500, 10);

    private static final ThreadSample SPINNING = new ThreadSample(BYSTANDER, 1, 100 * MS, 0, 0, 0, false);

    private static Ledger book(Calibration costs, long loopbackPackets, List<CpuSample> cpus, ThreadSample... threads) {
        Bookkeeper books = new Bookkeeper();
        books.header(RandomRecording.header(Source.PROC, Host.Accounting.TICK, costs));
        NetSample net = new NetSample(1000, loopbackPackets, 0, 0, 0, 0, 0, loopbackPackets, 1000 - loopbackPackets, 0);
        List<Reads> reads = List.of(new Reads(READER, 50, 1000, 64_000, 0));
        books.sample(new Sample(100 * MS, 100 * MS, 0, 0, 0, net, cpus, List.of(threads), List.of(), reads, List.of()));
        return books.ledger();
    }

    private static CpuSample busy(long runs, long interrupts, long packets, long squeezes) {
        return new CpuSample(1, runs, 0, interrupts, 0, packets, 0, squeezes, 30 * MS, 0, 0, 100 * MS);
    }

    private static ThreadLine line(Ledger ledger, int tid) {
        return ledger.threads().stream()
                .filter(thread -> thread.tid() == tid)
                .findFirst()
                .orElseThrow();
    }

    @Test
    void anInterruptIsEnteredOnceHoweverManyPacketsItBrings() {
        ThreadLine bystander = line(book(COSTS, 0, List.of(busy(200, 200, 1000, 0)), SPINNING), BYSTANDER);

        assertThat(bystander.paidEntryNs()).isEqualTo(2 * MS);
        assertThat(bystander.paidBottomHalfNs()).isEqualTo(1_400_000);
        assertThat(bystander.paidErrorNs()).isEqualTo(200_000 + 140_000);
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 3000", "0, 0, 7000", "0, 100, 5000", "0, 50, 6000"})
    void wakingTheReaderCostsByWhereItSlept(int readersCpu, long idleMs, long bottomHalfUs) {
        CpuSample other = new CpuSample(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, idleMs * MS, (100 - idleMs) * MS);
        ThreadSample woken = new ThreadSample(READER, readersCpu, 0, 0, 500, 0, false);

        Ledger ledger = book(COSTS, 0, List.of(other, busy(1000, 1000, 1000, 0)), SPINNING, woken);

        assertThat(line(ledger, BYSTANDER).paidBottomHalfNs()).isEqualTo(bottomHalfUs * 1000);
    }

    @Test
    void aLoopbackPacketHasACostOfItsOwnAndNoEntry() {
        ThreadSample sending = new ThreadSample(BYSTANDER, 1, 100 * MS, 0, 0, 1000, false);

        ThreadLine sender = line(book(COSTS, 1000, List.of(busy(1000, 0, 1000, 0)), sending), BYSTANDER);

        assertThat(sender.paidNs()).isEqualTo(sender.paidBottomHalfNs()).isEqualTo(1_500_000);
    }

    @Test
    void packetsThatWereNotForTheTargetAreLeftUnattributedAndWidenTheRange() {
        Ledger ledger = book(COSTS, 0, List.of(busy(4000, 4000, 4000, 0)), SPINNING);

        assertThat(line(ledger, READER).causedNs()).isEqualTo(13 * MS);
        assertThat(ledger.balance().unattributedNs()).isEqualTo(39 * MS);
        assertThat(ledger.balance().errorNs()).isEqualTo(4 * MS + 1_200_000 + 3000 * COSTS.wakeNs());
    }

    @Test
    void kernelThreadsPayForThreadedPollsAndForRunsBeyondTheBudget() {
        Balance threaded =
                book(COSTS, 0, List.of(busy(0, 0, 1000, 0)), SPINNING).balance();
        Balance squeezed =
                book(COSTS, 0, List.of(busy(10, 1, 1000, 9)), SPINNING).balance();

        assertThat(threaded.paidByKernelThreadsNs())
                .isEqualTo(threaded.totalNs())
                .isEqualTo(MS);
        assertThat(squeezed.paidByKernelThreadsNs()).isEqualTo(squeezed.totalNs() * 8 / 10);
    }

    @Test
    void aCpuPaysForNoMoreTimeThanHasPassed() {
        assertThat(book(COSTS, 0, List.of(busy(900_000, 900_000, 900_000, 0)), SPINNING)
                        .balance()
                        .totalNs())
                .isBetween(100 * MS - 2, 100 * MS + 2);
    }

    @Test
    void uncalibratedItFollowsTheKernelsSamplesAndClaimsNoPrecision() {
        Ledger ledger = book(null, 0, List.of(busy(5000, 5000, 5000, 0)), SPINNING);

        // The 30 ms sampled, and the 10 ms for as many packets that it starts from.
        assertThat(line(ledger, BYSTANDER))
                .extracting(ThreadLine::paidNs, ThreadLine::paidErrorNs, ThreadLine::paidEntryNs)
                .containsExactly(20 * MS, 20 * MS, 0L);
        assertThat(ledger.method()).anyMatch(sentence -> sentence.contains("run 'irqledger calibrate'"));
    }
}
