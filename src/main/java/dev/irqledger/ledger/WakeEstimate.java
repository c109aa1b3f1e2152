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
    private final Map<Integer, Count> byReaderCpu = new HashMap<>();
    private final double packets;
    private Count all = Count.NONE;
    private double explained;

    private record Count(double onBusy, double onIdle) {
        static final Count NONE = new Count(0, 0);

        Count plus(Count other) {
            return new Count(onBusy + other.onBusy, onIdle + other.onIdle);
        }
    }

    WakeEstimate(Sample sample) {
        Map<Integer, Long> datagrams = new HashMap<>();
        for (Reads reads : sample.reads()) {
            datagrams.merge(reads.tid(), reads.datagrams(), Math::addExact);
            explained += reads.datagrams();
        }
        sample.sockets().forEach(socket -> explained += socket.dropped());
        Map<Integer, Long> idleNs = new HashMap<>();
        sample.cpus().forEach(cpu -> idleNs.put(cpu.cpu(), cpu.idleNs()));
        for (ThreadSample thread : sample.threads()) {
            double wakeUps = (double) Math.min(thread.slices(), datagrams.getOrDefault(thread.tid(), 0L));
            if (wakeUps > 0) {
                double asleepNs = (double) Math.max(1, sample.durationNs() - thread.cpuNs());
                double idleShare = Math.min(1, idleNs.getOrDefault(thread.cpu(), 0L) / asleepNs);
                Count count = new Count(wakeUps * (1 - idleShare), wakeUps * idleShare);
                byReaderCpu.merge(thread.cpu(), count, Count::plus);
                all = all.plus(count);
            }
        }
        double processed =
                sample.cpus().stream().mapToDouble(CpuSample::packets).sum();
        packets = Math.max(Math.max(1, processed), all.onBusy + all.onIdle);
    }

    /** For the packets that this CPU processed. */
    CostModel.WakeUps on(int cpu) {
        Count local = byReaderCpu.getOrDefault(cpu, Count.NONE);
        return new CostModel.WakeUps(
                Math.max(0, all.onBusy - local.onBusy) / packets,
                Math.max(0, all.onIdle - local.onIdle) / packets,
                Math.max(0, 1 - explained / packets));
    }
}
