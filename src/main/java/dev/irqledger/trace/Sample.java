package dev.irqledger.trace;

import java.util.List;

/**
 * One interval. Every counter is the increase within it, and a CPU, thread or socket with nothing to tell is left out.
 * The first sample may have no duration: it then holds what the agent counted before the recorder was up.
 *
 * @param timeNs the interval's end, since the recording began
 * @param pauseNs time that the JVM spent in safepoints, garbage collection included, that ended in this interval
 * @param lostDatagrams reads that the agent's counters had no room for
 * @param lostWorkNs receive work that the eBPF maps had no room for
 * @param work empty unless the source is eBPF
 */
public record Sample(
        long timeNs,
        long durationNs,
        long pauseNs,
        long lostDatagrams,
        long lostWorkNs,
        NetSample net,
        List<CpuSample> cpus,
        List<ThreadSample> threads,
        List<SocketSample> sockets,
        List<Reads> reads,
        List<Work> work) {

    /** Itself and the entries of its lists: a measure of the memory that it takes. */
    public int rows() {
        return 1 + cpus.size() + threads.size() + sockets.size() + reads.size() + work.size();
    }
}
