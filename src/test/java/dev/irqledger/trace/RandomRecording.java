package dev.irqledger.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A made-up recording in which threads and sockets come and go, and no counter agrees with another. */
public final class RandomRecording {
    private static final long INTERVAL_NS = 100_000_000;
    private static final int THREADS = 5;
    private static final int SOCKETS = 4;

    private final Random random;
    private final TraceListener listener;
    private final Source source;
    private final boolean[] threadKnown = new boolean[THREADS + 1];
    private final boolean[] socketKnown = new boolean[SOCKETS + 1];

    private RandomRecording(long seed, Source source, TraceListener listener) {
        this.random = new Random(seed);
        this.source = source;
        this.listener = listener;
    }

    public static void play(long seed, Source source, int samples, TraceListener listener) {
        RandomRecording recording = new RandomRecording(seed, source, listener);
        Calibration calibration = seed % 2 == 0 ? null : new Calibration(9000, 700, 400, 1500, 2500, 0, 0, 12);
        listener.header(header(source, seed % 3 == 0 ? Host.Accounting.IRQ_TIME : Host.Accounting.TICK, calibration));
        for (int i = 1; i <= samples; i++) {
            recording.introduce(i);
            listener.sample(recording.sample(i * INTERVAL_NS));
        }
    }

    public static Header header(Source source, Host.Accounting accounting, Calibration calibration) {
        Host host = new Host("h", "6.1", "cpu", 2, 250, accounting, "tsc", 1, true, List.of("eth0"), 212_992);
        return new Header(
                "0.1.0", "2026-01-01T00:00:00Z", 1, 7, "java", true, source, null, INTERVAL_NS, host, calibration);
    }

    private void introduce(int now) {
        for (int tid = 1; tid <= THREADS; tid++) {
            if (!threadKnown[tid]) {
                threadKnown[tid] = true;
                listener.thread(new ThreadInfo(tid, now, "\"t\u00e9\n" + tid, "normal", 0, tid - 3));
            }
        }
        for (int inode = 1; inode <= SOCKETS; inode++) {
            if (!socketKnown[inode]) {
                socketKnown[inode] = true;
                listener.socket(new SocketInfo(inode, "127.0.0.1", 9000 + inode, inode > 1, 212_992, 0));
            }
        }
    }

    private Sample sample(long timeNs) {
        List<CpuSample> cpus = new ArrayList<>();
        for (int cpu = 0; cpu < 2; cpu++) {
            cpus.add(new CpuSample(cpu, n(), n(), n(), n(), n(), n(), n(), ns(), ns(), ns(), ns()));
        }
        List<ThreadSample> threads = new ArrayList<>();
        List<Reads> reads = new ArrayList<>();
        List<Work> work = new ArrayList<>();
        for (int tid = 1; tid <= THREADS; tid++) {
            threadKnown[tid] = random.nextInt(10) > 0;
            threads.add(new ThreadSample(tid, random.nextInt(2), ns(), ns(), n(), n(), !threadKnown[tid]));
            reads.add(new Reads(tid, 2 + random.nextInt(SOCKETS - 1), n(), ns(), 0));
            if (source == Source.EBPF) {
                int payer = random.nextInt(THREADS + 3) + Work.OTHER_PROCESS;
                work.add(new Work(
                        random.nextInt(2), payer, random.nextInt(SOCKETS + 1), ns(), ns(), n(), n(), n(), n()));
            }
        }
        List<SocketSample> sockets = new ArrayList<>();
        for (int inode = 1; inode <= SOCKETS; inode++) {
            socketKnown[inode] = random.nextInt(10) > 0;
            sockets.add(new SocketSample(inode, n() * 100, n(), !socketKnown[inode]));
        }
        NetSample net = new NetSample(n(), n(), n(), n(), n(), n(), n(), n(), n(), n());
        return new Sample(timeNs, INTERVAL_NS, ns(), 0, 0, net, cpus, threads, sockets, reads, work);
    }

    private long n() {
        return random.nextInt(3) == 0 ? 0 : random.nextInt(2000);
    }

    private long ns() {
        return n() * random.nextInt(20_000);
    }
}
