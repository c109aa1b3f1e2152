package dev.irqledger.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.irqledger.report.WhoPaid;
import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.CpuSample;
import dev.irqledger.trace.Host.Accounting;
import dev.irqledger.trace.NetSample;
import dev.irqledger.trace.RandomRecording;
import dev.irqledger.trace.Reads;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.SocketInfo;
import dev.irqledger.trace.SocketSample;
import dev.irqledger.trace.Source;
import dev.irqledger.trace.ThreadInfo;
import dev.irqledger.trace.ThreadSample;
import dev.irqledger.trace.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Small cases whose ledger can be worked out by hand. An interrupt's entry costs 10 us, and a packet 2 us. */
class AttributionTest {
    private static final long MS = 1_000_000;
    private static final int CRUNCHER = 1;
    private static final int READER = 2;
    private static final int SECOND = 3;
    private static final long SOCKET = 50;

    private final List<Long> arrivals = new ArrayList<>();
    private final Bookkeeper books =
            new Bookkeeper(null, interval -> interval.sockets().forEach(socket -> arrivals.add(socket.arrived())));
    private long timeNs;

    @Test
    void theInterruptedThreadPaysAndTheReaderCauses() {
        begin(Source.EBPF, Accounting.TICK);

        sample(ran(CRUNCHER, 90), ran(READER, 10), read(READER, 1000), interrupts(CRUNCHER, SOCKET, 1000, 0));

        assertThat(books.ledger().threads())
                .extracting(ThreadLine::name, ThreadLine::paidNs, ThreadLine::causedNs, ThreadLine::correctedNs)
                .contains(tuple("cruncher", 12 * MS, 0L, 78 * MS), tuple("reader", 0L, 12 * MS, 22 * MS));
        assertThat(line(CRUNCHER).paidBottomHalfNs()).isEqualTo(2 * MS);
        assertThat(books.ledger().transfers())
                .extracting(Transfer::payer, Transfer::causer, Transfer::cpu, Transfer::ns)
                .containsExactly(tuple("cruncher", "reader", 1, 12 * MS));
    }

    @Test
    void whatWasReadOrDroppedHasArrivedEvenIfEbpfMissedIt() {
        begin(Source.EBPF, Accounting.TICK);

        sample(read(READER, 100), new SocketSample(SOCKET, 0, 300, false), interrupts(CRUNCHER, SOCKET, 98, 292));
        sample(read(READER, 10), interrupts(CRUNCHER, SOCKET, 50, 0));
        sample(read(READER, 40));

        assertThat(arrivals).containsExactly(400L, 50L, 0L);
    }

    @Test
    void iaMovesTheBottomHalfInWholeTicks() {
        begin(Source.EBPF, Accounting.TICK);

        for (int i = 0; i < 100; i++) {
            sample(ran(CRUNCHER, 90), ran(READER, 10), read(READER, 1000), interrupts(CRUNCHER, SOCKET, 1000, 0));
        }

        assertThat(line(CRUNCHER).linuxNs() - line(CRUNCHER).iaNs()).isBetween(196 * MS, 200 * MS);
        assertThat(line(READER).iaNs() - line(READER).linuxNs()).isBetween(196 * MS, 200 * MS);
        assertThat((line(READER).iaNs() - line(READER).linuxNs()) % (4 * MS)).isZero();
    }

    @Test
    void whereInterruptTimeIsBilledToNoTaskNothingIsRefunded() {
        begin(Source.EBPF, Accounting.IRQ_TIME);

        sample(ran(CRUNCHER, 78), ran(READER, 10), read(READER, 1000), interrupts(CRUNCHER, SOCKET, 1000, 0));

        assertThat(line(CRUNCHER))
                .extracting(ThreadLine::paidNs, ThreadLine::billedNs, ThreadLine::correctedNs, ThreadLine::iaNs)
                .containsExactly(12 * MS, 0L, 78 * MS, 78 * MS);
        assertThat(books.ledger().method()).anyMatch(sentence -> sentence.contains("delay, not overcharge"));
    }

    @Test
    void readersShareASocketByWhatEachReadAndItsDropsWithIt() {
        begin(Source.EBPF, Accounting.TICK);

        sample(
                read(READER, 600),
                read(SECOND, 200),
                new SocketSample(SOCKET, 0, 200, false),
                interrupts(Work.IDLE, SOCKET, 800, 200));

        assertThat(line(READER).causedNs()).isEqualTo(9 * MS);
        assertThat(line(SECOND).causedNs()).isEqualTo(3 * MS);
        assertThat(books.ledger().sockets().get(0).dropped()).isEqualTo(200);
    }

    @Test
    void workWaitsAtTheSocketUntilSomebodyReads() {
        begin(Source.EBPF, Accounting.TICK);

        sample(interrupts(Work.IDLE, SOCKET, 1000, 0));
        assertThat(books.ledger().balance().causedUnreadNs()).isEqualTo(12 * MS);

        sample(read(READER, 1000));
        assertThat(line(READER).causedNs()).isEqualTo(12 * MS);
        assertThat(books.ledger().balance().causedUnreadNs()).isZero();
    }

    @Test
    void otherTrafficIsPaidButNeverSpreadOverTheThreads() {
        begin(Source.EBPF, Accounting.TICK);

        sample(ran(READER, 50), read(READER, 1), interrupts(READER, Work.NO_SOCKET, 1000, 0));

        assertThat(line(READER).paidForOthersNs()).isEqualTo(12 * MS);
        assertThat(line(READER).causedNs()).isZero();
        assertThat(books.ledger().balance().unattributedNs()).isEqualTo(12 * MS);
    }

    @Test
    void anEstimateSharesInterruptsByTimeOnTheirCpu() {
        begin(Source.PROC, Accounting.TICK);

        sample(
                new NetSample(1000, 0, 0, 0, 0, 0, 0, 0, 1000, 0),
                new CpuSample(1, 1000, 0, 1000, 0, 1000, 0, 0, 0, 0, 0, 100 * MS),
                ran(CRUNCHER, 75),
                ran(READER, 25),
                read(READER, 1000));

        assertThat(line(CRUNCHER).paidNs()).isEqualTo(9 * MS);
        assertThat(line(READER))
                .extracting(ThreadLine::paidNs, ThreadLine::paidForOthersNs, ThreadLine::causedNs)
                .containsExactly(3 * MS, 0L, 12 * MS);
    }

    @Test
    void onLoopbackTheSenderPaysAndNoInterruptIsEntered() {
        begin(Source.PROC, Accounting.TICK);

        sample(
                new NetSample(1000, 1000, 0, 0, 0, 0, 0, 1000, 0, 0),
                new CpuSample(1, 1000, 0, 0, 0, 1000, 0, 0, 0, 0, 0, 100 * MS),
                ran(CRUNCHER, 80),
                new ThreadSample(SECOND, 1, 10 * MS, 0, 1, 1000, false),
                ran(READER, 10),
                read(READER, 1000));

        assertThat(line(CRUNCHER).paidNs()).isZero();
        assertThat(line(SECOND).paidNs()).isEqualTo(2 * MS);
        assertThat(line(READER).causedNs()).isEqualTo(2 * MS);
    }

    @Test
    void aReusedTidIsAnotherThread() {
        begin(Source.EBPF, Accounting.TICK);

        sample(ran(READER, 10));
        books.thread(new ThreadInfo(READER, 99, "heir", "normal", 0, 0));
        sample(ran(READER, 20));

        assertThat(books.ledger().threads())
                .extracting(ThreadLine::name, ThreadLine::linuxNs, ThreadLine::ended)
                .contains(tuple("reader", 10 * MS, true), tuple("heir", 20 * MS, false));
    }

    @Test
    void aPayerWithNoNameIsStillToldOf() {
        begin(Source.EBPF, Accounting.TICK);
        books.thread(new ThreadInfo(CRUNCHER, 0, "", "normal", 0, 0));

        sample(ran(CRUNCHER, 90), read(READER, 1000), interrupts(CRUNCHER, SOCKET, 1000, 0));

        assertThat(WhoPaid.sentence(books.ledger())).contains("paid 12.0 ms for the packets of reader");
    }

    @Test
    void aClosedSocketThatWasNotHookedDoesNotHideTheCountsOfOthers() {
        Bookkeeper live = Bookkeeper.live(interval -> {});
        live.header(RandomRecording.header(Source.PROC, Accounting.TICK, null));
        live.socket(new SocketInfo(7, "10.0.0.1", 7, false, 0, 0));
        live.socket(new SocketInfo(SOCKET, "10.0.0.1", 53, true, 0, 0));
        List<SocketSample> closed = List.of(new SocketSample(7, 0, 0, true), new SocketSample(SOCKET, 0, 0, true));

        live.sample(new Sample(
                MS, MS, 0, 0, 0, NetSample.NONE, List.of(), List.of(), closed, List.of(read(READER, 5)), List.of()));

        assertThat(live.ledger().sockets())
                .extracting(SocketLine::hooked, SocketLine::received)
                .containsExactlyInAnyOrder(tuple(true, 5L), tuple(false, null));
    }

    @Test
    void tooManyThreadsAtOnceAreRefused() {
        begin(Source.PROC, Accounting.TICK);

        assertThatThrownBy(() -> {
                    for (int tid = 1; tid <= Accounts.MAX_ALIVE + 1; tid++) {
                        books.thread(new ThreadInfo(tid, 0, "t", "normal", 0, 0));
                    }
                })
                .hasMessageContaining("over the limit of 50000 threads");
    }

    private void begin(Source source, Accounting accounting) {
        books.header(RandomRecording.header(source, accounting, new Calibration(10_000, 2000)));
        books.thread(new ThreadInfo(CRUNCHER, 0, "cruncher", "fifo", 50, 0));
        books.thread(new ThreadInfo(READER, 0, "reader", "normal", 0, 0));
        books.thread(new ThreadInfo(SECOND, 0, "second", "normal", 0, 0));
        books.socket(new SocketInfo(SOCKET, "10.0.0.1", 53, true, 212_992, 0));
    }

    private void sample(Record... rows) {
        timeNs += 100 * MS;
        books.sample(new Sample(
                timeNs,
                100 * MS,
                0,
                0,
                0,
                only(NetSample.class, rows).stream().findAny().orElse(NetSample.NONE),
                only(CpuSample.class, rows),
                only(ThreadSample.class, rows),
                only(SocketSample.class, rows),
                only(Reads.class, rows),
                only(Work.class, rows)));
    }

    private static <T> List<T> only(Class<T> type, Record... rows) {
        return Stream.of(rows).filter(type::isInstance).map(type::cast).toList();
    }

    private static ThreadSample ran(int tid, long ms) {
        return new ThreadSample(tid, 1, ms * MS, 0, 1, 0, false);
    }

    private static Reads read(int tid, long datagrams) {
        return new Reads(tid, SOCKET, datagrams, datagrams * 100, 0);
    }

    private static Work interrupts(int payer, long inode, long delivered, long dropped) {
        long packets = delivered + dropped;
        return new Work(1, payer, inode, packets * 2000, 0, packets, packets, delivered, dropped);
    }

    private ThreadLine line(int tid) {
        return books.ledger().threads().stream()
                .filter(thread -> thread.tid() == tid)
                .findFirst()
                .orElseThrow();
    }
}
