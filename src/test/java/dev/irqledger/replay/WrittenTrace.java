package dev.irqledger.replay;

import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.CpuSample;
import dev.irqledger.trace.Header;
import dev.irqledger.trace.Host;
import dev.irqledger.trace.NetSample;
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

/** A recording of a two-CPU host, written interval by interval. Its one socket holds 166 datagrams. */
final class WrittenTrace {
    static final long US = 1_000;
    static final long MS = 1_000_000;
    static final long INTERVAL_NS = 100 * MS;
    static final long ENTRY_NS = 10 * US;
    static final long PACKET_NS = 2 * US;
    static final int READER = 11;
    static final int HOG = 12;
    static final long SOCKET = 777;
    static final int CAPACITY = 166;

    final Transcriber transcriber;
    private final List<ThreadSample> threads = new ArrayList<>();
    private final List<Reads> reads = new ArrayList<>();
    private final List<SocketSample> sockets = new ArrayList<>();
    private final List<CpuSample> cpus = new ArrayList<>();
    private final List<Work> work = new ArrayList<>();
    private final Source source;
    private long loopbackPackets;
    private long pauseNs;
    private long timeNs;

    WrittenTrace(Source source) {
        this(source, Host.Accounting.TICK, Excerpt.WHOLE);
    }

    WrittenTrace(Source source, Host.Accounting accounting, Excerpt excerpt) {
        this.source = source;
        transcriber = new Transcriber(excerpt, null, warning -> {});
        var host = new Host("h", "6.18.0", "cpu", 2, 250, accounting, "tsc", 1, true, List.of(), 0);
        var costs = new Calibration(ENTRY_NS, PACKET_NS);
        transcriber.header(
                new Header("0", "2026-01-01T00:00:00Z", 1, 10, "java", true, source, null, INTERVAL_NS, host, costs));
        transcriber.thread(new ThreadInfo(READER, 1, "reader", "normal", 0, 0));
        transcriber.thread(new ThreadInfo(HOG, 1, "hog", "fifo", 50, 0));
        transcriber.socket(new SocketInfo(SOCKET, "127.0.0.1", 9000, true, 212_992, 0));
    }

    WrittenTrace ran(int tid, long cpuNs, long waitNs, long slices) {
        threads.add(new ThreadSample(tid, 1, cpuNs, waitNs, slices, 0, false));
        return this;
    }

    WrittenTrace read(long datagrams) {
        reads.add(new Reads(READER, SOCKET, datagrams, 512 * datagrams, 0));
        return this;
    }

    WrittenTrace queue(long queued, long dropped) {
        sockets.add(new SocketSample(SOCKET, 1280 * queued, dropped, false));
        return this;
    }

    WrittenTrace paused(long ns) {
        pauseNs = ns;
        return this;
    }

    WrittenTrace otherProcesses(long ns) {
        cpus.add(new CpuSample(1, 0, 0, 0, 0, 0, 0, 0, 0, 0, INTERVAL_NS - ns, ns));
        return this;
    }

    /** Packets that came by interrupt on CPU 1, in the payer's time. */
    WrittenTrace interrupts(int payer, long interrupts, long packets) {
        long idleNs = payer == Work.IDLE ? INTERVAL_NS : 0;
        cpus.add(new CpuSample(1, interrupts, 0, interrupts, 0, packets, 0, 0, 0, 0, idleNs, 0));
        return measured(new Work(1, payer, SOCKET, packets * PACKET_NS, 0, interrupts, interrupts, packets, 0));
    }

    /** Packets that a task on CPU 0 sent over loopback. */
    WrittenTrace sent(int sender, long packets) {
        if (sender > 0) {
            threads.add(new ThreadSample(sender, 0, packets * 5 * US, 0, packets, packets, false));
        }
        loopbackPackets = packets;
        cpus.add(new CpuSample(0, packets, 0, 0, 0, packets, 0, 0, 0, 0, 0, 0));
        return measured(new Work(0, sender, SOCKET, packets * PACKET_NS, 0, packets, 0, packets, 0));
    }

    private WrittenTrace measured(Work row) {
        if (source == Source.EBPF) {
            work.add(row);
        }
        return this;
    }

    /** Ends the interval, and writes it a number of times. */
    WrittenTrace times(int count) {
        return write(count, INTERVAL_NS);
    }

    WrittenTrace write(int count, long durationNs) {
        var net = new NetSample(0, loopbackPackets, 0, 0, 0, 0, 0, loopbackPackets, 0, 0);
        for (int i = 0; i < count; i++) {
            timeNs += durationNs;
            transcriber.sample(new Sample(timeNs, durationNs, pauseNs, 0, 0, net, cpus, threads, sockets, reads, work));
        }
        List.of(threads, reads, sockets, cpus, work).forEach(List::clear);
        loopbackPackets = 0;
        pauseNs = 0;
        return this;
    }

    /** Intervals in which the reader keeps up with 10,000 packets a second, at 5 us each. */
    WrittenTrace steady(int count) {
        return ran(READER, 5 * MS, 0, 1_000)
                .read(1_000)
                .interrupts(Work.IDLE, 1_000, 1_000)
                .times(count);
    }

    /** A second in which a throttled real-time hog starves the reader, whose wait Linux books when it ends. */
    WrittenTrace starved() {
        ran(HOG, INTERVAL_NS, 0, 0)
                .queue(CAPACITY, 1_000 - CAPACITY)
                .interrupts(HOG, 1_000, 1_000)
                .times(1);
        ran(HOG, INTERVAL_NS, 0, 0)
                .queue(CAPACITY, 1_000)
                .interrupts(HOG, 1_000, 1_000)
                .times(8);
        ran(HOG, 50 * MS, 50 * MS, 1).ran(READER, 666 * 5 * US, 950 * MS, 500);
        return read(666).queue(0, 500).interrupts(HOG, 1_000, 1_000).times(1);
    }

    TraceReplay replay() {
        return transcriber.replay("t.jsonl");
    }
}
