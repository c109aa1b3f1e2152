package dev.irqledger.benchmarks;

import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.CpuSample;
import dev.irqledger.trace.Header;
import dev.irqledger.trace.Host;
import dev.irqledger.trace.NetSample;
import dev.irqledger.trace.Reads;
import dev.irqledger.trace.Rotation;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.SocketInfo;
import dev.irqledger.trace.SocketSample;
import dev.irqledger.trace.Source;
import dev.irqledger.trace.ThreadInfo;
import dev.irqledger.trace.ThreadSample;
import dev.irqledger.trace.TraceWriter;
import dev.irqledger.trace.Work;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The trace of a server that is never quiet: 200 threads on 8 CPUs, 8 of them reading a socket each, at the default
 * interval. The load swings over the day, the JVM pauses now and then, and one interval holds a burst that overflows.
 */
final class GeneratedTrace {
    static final int THREADS = 200;
    static final int READERS = 8;

    /** Dropped in the one interval of the burst. */
    static final long BURST_DROPS = 43_217;

    static final long INTERVAL_NS = 100_000_000;

    private static final int CPUS = 8;
    private static final int FIRST_TID = 41_000;
    private static final long FIRST_INODE = 7_300_000;
    private static final long BUFFER_BYTES = 425_984;
    private static final long PACKET_NS = 1_500;

    private final Source source;
    private final int activeThreads;
    private final SplittableRandom random = new SplittableRandom(1);

    /** In each interval the readers run, and enough of the other threads to make {@code activeThreads}. */
    GeneratedTrace(Source source, int activeThreads) {
        this.source = source;
        this.activeThreads = activeThreads;
    }

    void write(Path file, Duration length) {
        Host host = new Host(
                "generated", "6.18", "none", CPUS, 250, Host.Accounting.TICK, "tsc", 0, true, List.of("eth0"), 212_992);
        Calibration costs = new Calibration(2_000, PACKET_NS);
        try (TraceWriter trace = new TraceWriter(file, Rotation.NONE)) {
            trace.header(new Header(
                    "benchmark",
                    "2026-01-01T00:00:00Z",
                    1,
                    FIRST_TID,
                    "java",
                    true,
                    source,
                    null,
                    INTERVAL_NS,
                    host,
                    costs));
            for (int i = 0; i < THREADS; i++) {
                String name = (i < READERS ? "reader-" : "worker-") + i;
                trace.thread(new ThreadInfo(FIRST_TID + i, 1, name, "normal", 0, 0));
            }
            for (int i = 0; i < READERS; i++) {
                trace.socket(new SocketInfo(FIRST_INODE + i, "0.0.0.0", 9000 + i, true, BUFFER_BYTES, 0));
            }
            long intervals = length.toNanos() / INTERVAL_NS;
            for (long i = 1; i <= intervals; i++) {
                double load = 1 - 0.6 * Math.cos(2 * Math.PI * i / intervals);
                trace.sample(sample(i * INTERVAL_NS, load, i == intervals * 2 / 3 ? BURST_DROPS : 0));
            }
            trace.finish();
        }
    }

    private Sample sample(long timeNs, double load, long dropped) {
        List<ThreadSample> threads = threads();
        List<CpuSample> cpus = new ArrayList<>();
        List<SocketSample> sockets = new ArrayList<>();
        List<Reads> reads = new ArrayList<>();
        List<Work> work = new ArrayList<>();
        long allRead = 0;
        for (int i = 0; i < READERS; i++) {
            long read = (long) (load * random.nextInt(900, 1100));
            long lost = i == 0 ? dropped : 0;
            long inode = FIRST_INODE + i;
            allRead += read;
            reads.add(new Reads(FIRST_TID + i, inode, read, read * 512, 0));
            if (lost > 0 || random.nextInt(4) == 0) {
                sockets.add(
                        new SocketSample(inode, lost > 0 ? BUFFER_BYTES : 1280L * random.nextInt(1, 9), lost, false));
            }
            long busyNs = 10_000_000L * random.nextInt(3, 8);
            long softirqNs = random.nextInt(6) == 0 ? 10_000_000 : 0;
            cpus.add(new CpuSample(
                    i, read / 2, 30, read / 2, 0, read + lost, 0, 0, softirqNs, 0, INTERVAL_NS - busyNs, busyNs));
            if (source == Source.EBPF) {
                int bystander =
                        threads.get(random.nextInt(READERS, threads.size())).tid();
                work.add(work(i, Work.IDLE, read / 2, lost));
                work.add(work(i, FIRST_TID + i, read / 4, 0));
                work.add(work(i, bystander, read - read / 2 - read / 4, 0));
            }
        }
        long pauseNs = random.nextInt(50) == 0 ? random.nextLong(2_000_000, 12_000_000) : 0;
        NetSample net = new NetSample(allRead, 0, 0, dropped, dropped, 0, 0, 0, allRead + dropped, 0);
        return new Sample(timeNs, INTERVAL_NS, pauseNs, 0, 0, net, cpus, threads, sockets, reads, work);
    }

    private List<ThreadSample> threads() {
        List<ThreadSample> threads = new ArrayList<>();
        int wanted = activeThreads - READERS;
        for (int i = 0; i < THREADS; i++) {
            if (i < READERS || random.nextInt(THREADS - i) < wanted) {
                wanted -= i < READERS ? 0 : 1;
                long cpuNs = random.nextLong(400_000_000 / activeThreads) + 200_000_000 / activeThreads;
                threads.add(new ThreadSample(
                        FIRST_TID + i,
                        i < READERS ? i : random.nextInt(CPUS),
                        cpuNs,
                        random.nextLong(500_000),
                        random.nextInt(1, 400),
                        0,
                        false));
            }
        }
        return threads;
    }

    private Work work(int cpu, int payer, long packets, long dropped) {
        long bottomHalfNs = (packets + dropped) * PACKET_NS + random.nextInt(50_000);
        return new Work(
                cpu, payer, FIRST_INODE + cpu, bottomHalfNs, packets * 200, packets / 2, packets / 2, packets, dropped);
    }
}
