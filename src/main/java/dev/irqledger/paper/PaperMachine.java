package dev.irqledger.paper;

import dev.irqledger.scheduling.Priority;
import dev.irqledger.sim.Arrivals;
import dev.irqledger.sim.DeviceSpec;
import dev.irqledger.sim.SocketSpec;
import dev.irqledger.sim.Work;
import dev.irqledger.sim.Workload;

/** The one parameter set: a 100 Hz uniprocessor on gigabit Ethernet. docs/model.md gives the source of each value. */
public final class PaperMachine {
    static final String CPU_BOUND = "cpu-bound";
    static final String SERVER = "server";
    static final long SECOND_NS = 1_000_000_000;
    static final int HZ = 100;

    /** The paper's top rate, which is gigabit line rate for its 512-byte datagrams. */
    static final int LINE_RATE_PPS = 218_000;

    /** Assumed: the default throttle of e1000, the usual gigabit driver of the time. Its default ring is used too. */
    private static final int INTERRUPTS_PER_SECOND = 8_000;

    // The paper's Linux spends about 4.5 us on a packet at low rates, where each has an interrupt of its own, and
    // about 1.2 us at line rate, where the throttle spreads one over many. Those two equations give the two costs.
    private static final double LONE_PACKET_NS = 4_500;
    private static final double LINE_RATE_PACKET_NS = 1_200;
    private static final long ENTRY_NS =
            Math.round((LONE_PACKET_NS - LINE_RATE_PACKET_NS) / (1 - (double) INTERRUPTS_PER_SECOND / LINE_RATE_PPS));
    private static final long PACKET_NS = Math.round(LONE_PACKET_NS) - ENTRY_NS;

    private PaperMachine() {}

    /** Returns the CPU-bound task that works 100 s and sleeps 10 s, beside a server under evenly spaced packets. */
    public static Workload constant(int ratePps, long durationNs, long seed) {
        return workload(durationNs, seed, Work.cycle(100 * SECOND_NS, 10 * SECOND_NS), Arrivals.constant(ratePps));
    }

    /** Returns the task with 0.95 s of work due each second, beside a server under bursts sent at line rate. */
    public static Workload bursty(int ratePps, long durationNs, long seed) {
        Work work = Work.periodic(SECOND_NS * 95 / 100, SECOND_NS);
        return workload(durationNs, seed, work, Arrivals.bursty(ratePps, 5_000, LINE_RATE_PPS));
    }

    private static Workload workload(long durationNs, long seed, Work work, Arrivals arrivals) {
        var workload = new Workload(durationNs).seed(seed).hz(HZ).timeslice(SECOND_NS / 10);
        // All the fixed cost goes to the top half, which IA does not correct: the least favourable split for it.
        workload.costs().entry(ENTRY_NS).poll(0).packet(PACKET_NS).wake(0);
        DeviceSpec device = workload.device("eth0").ring(256).interruptGap(SECOND_NS / INTERRUPTS_PER_SECOND);
        SocketSpec socket = workload.socket(SERVER);
        workload.task(CPU_BOUND).priority(Priority.fifo(50)).work(work);
        workload.task(SERVER).reads(socket);
        workload.traffic(device, arrivals, socket);
        return workload;
    }
}
