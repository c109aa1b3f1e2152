package dev.irqledger.diagnose;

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
import dev.irqledger.trace.TraceListener;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Writes a recording, an interval at a time, of one reader and one socket whose buffer holds 100 datagrams. */
public final class WrittenRun {
    public static final long MS = 1_000_000;
    public static final int READER = 10;
    public static final long INODE = 500;
    private static final long FOOTPRINT = 1280;
    private static final int ROOM = 100;

    private final TraceListener listener;
    private final List<ThreadSample> threads = new ArrayList<>();
    private final List<SocketSample> sockets = new ArrayList<>();
    private final List<Reads> reads = new ArrayList<>();
    private final List<CpuSample> cpus = new ArrayList<>();
    private NetSample net = NetSample.NONE;
    private long timeNs;
    private long pauseNs;
    private long queued;

    public WrittenRun(TraceListener listener) {
        this(listener, Host.Accounting.TICK);
    }

    WrittenRun(TraceListener listener, Host.Accounting accounting) {
        this.listener = listener;
        Host host = new Host("h", "6.8.0", "cpu", 4, 250, accounting, "tsc", 1, true, List.of("eth0"), 212_992);
        listener.header(new Header(
                "test",
                "2026-01-01T00:00:00Z",
                1,
                9,
                "java",
                true,
                Source.PROC,
                null,
                100 * MS,
                host,
                new Calibration(0, 2000)));
        thread(READER, "reader").socket(INODE, 9000).end(0);
    }

    public WrittenRun thread(int tid, String name) {
        listener.thread(new ThreadInfo(tid, 1, name, "normal", 0, 0));
        return this;
    }

    WrittenRun realTimeThread(int tid, String name, int priority) {
        listener.thread(new ThreadInfo(tid, 1, name, "fifo", priority, 0));
        return this;
    }

    public WrittenRun socket(long inode, int port) {
        listener.socket(new SocketInfo(inode, "127.0.0.1", port, true, ROOM * FOOTPRINT, 0));
        return this;
    }

    /** The reader takes at most {@code readable}; the rest queues, and then drops. */
    public WrittenRun traffic(long arrivals, long readable) {
        long read = Math.min(readable, queued + arrivals);
        long left = queued + arrivals - read;
        queued = Math.min(ROOM, left);
        return with(new SocketSample(INODE, queued * FOOTPRINT, left - queued, false))
                .read(READER, INODE, read);
    }

    /** A burst that is over, and read, before the next sample. */
    WrittenRun burst(long datagrams) {
        return with(new SocketSample(INODE, 0, datagrams - ROOM, false)).read(READER, INODE, ROOM);
    }

    public WrittenRun read(int tid, long inode, long datagrams) {
        reads.add(new Reads(tid, inode, datagrams, 512 * datagrams, 0));
        return this;
    }

    public WrittenRun ran(int tid, long cpuNs, long waitNs) {
        return with(new ThreadSample(tid, 0, cpuNs, waitNs, 1, 0, false));
    }

    public WrittenRun with(ThreadSample thread) {
        threads.add(thread);
        return this;
    }

    public WrittenRun with(SocketSample socket) {
        sockets.add(socket);
        return this;
    }

    /** Packets that a device's interrupts brought to a CPU. */
    public WrittenRun interrupts(int cpu, long packets, long backlogDrops) {
        cpus.add(new CpuSample(cpu, packets, 0, packets, 0, packets, backlogDrops, 0, 0, 0, 0, 0));
        return this;
    }

    WrittenRun device(long packets, long drops) {
        net = new NetSample(0, 0, 0, 0, 0, 0, 0, 0, packets, drops);
        return this;
    }

    WrittenRun paused(long ns) {
        pauseNs = ns;
        return this;
    }

    /** Ends an interval of 100 ms. */
    public WrittenRun next() {
        return end(100 * MS);
    }

    /** Ends a sample like a recording's first, which tells of all that came before. */
    WrittenRun beforehand() {
        return end(0);
    }

    /** Writes and ends this many intervals. */
    public WrittenRun times(int count, Consumer<WrittenRun> interval) {
        for (int i = 0; i < count; i++) {
            interval.accept(this);
            next();
        }
        return this;
    }

    private WrittenRun end(long durationNs) {
        timeNs += durationNs;
        listener.sample(new Sample(
                timeNs,
                durationNs,
                pauseNs,
                0,
                0,
                net,
                List.copyOf(cpus),
                List.copyOf(threads),
                List.copyOf(sockets),
                List.copyOf(reads),
                List.of()));
        List.of(cpus, threads, sockets, reads).forEach(List::clear);
        net = NetSample.NONE;
        pauseNs = 0;
        return this;
    }
}
