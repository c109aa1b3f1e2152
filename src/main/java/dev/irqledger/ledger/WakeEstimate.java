package dev.irqledger.ledger;

import dev.irqledger.trace.CpuSample;
import dev.irqledger.trace.Reads;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.ThreadSample;
import java.util.HashMap;
import java.util.Map;

/**
 * How often one interval's packets woke a reader on another CPU. That takes an interrupt to be sent, which in a VM
 * costs the bottom half ten times what the packet does. A reader was woken about as often as it was given a CPU.
 */
final class WakeEstimate {
    private final Map<Integer, Double> byReaderCpu = new HashMap<>();
    private final double packets;
    private double all;
    private double explained;

    WakeEstimate(Sample sample) {
        Map<Integer, Long> datagrams = new HashMap<>();
        for (Reads reads : sample.reads()) {
            datagrams.merge(reads.tid(), reads.datagrams(), Math::addExact);
            explained += reads.datagrams();
        }
        sample.sockets().forEach(socket -> explained += socket.dropped());
        for (ThreadSample thread : sample.threads()) {
            double wakeUps = (double) Math.min(thread.slices(), datagrams.getOrDefault(thread.tid(), 0L));
            byReaderCpu.merge(thread.cpu(), wakeUps, Double::sum);
            all += wakeUps;
        }
        packets = Math.max(
                1, sample.cpus().stream().mapToDouble(CpuSample::packets).sum());
    }

    /** For the packets that this CPU processed. */
    CostModel.WakeUps on(int cpu) {
        return new CostModel.WakeUps(
                Math.min(1, (all - byReaderCpu.getOrDefault(cpu, 0.0)) / packets),
                Math.max(0, 1 - explained / packets));
    }
}
