package dev.irqledger.record;

import dev.irqledger.host.CycleCounter;
import dev.irqledger.host.HostFacts;
import dev.irqledger.host.proc.CpuCounters;
import dev.irqledger.host.proc.NetCounters;
import dev.irqledger.host.proc.SmallFiles;
import dev.irqledger.trace.CpuSample;
import dev.irqledger.trace.Host;
import dev.irqledger.trace.NetSample;
import dev.irqledger.trace.Reads;
import dev.irqledger.trace.ThreadSample;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The host's CPUs and the target's network namespace, in the trace's terms. */
final class HostWatch implements AutoCloseable {
    private final CpuCounters cpus = new CpuCounters(HostFacts.PROC, HostFacts.SYS);
    private final NetCounters net;

    HostWatch(Target target) {
        this.net = new NetCounters(target.folder());
    }

    static Host describe(HostFacts facts) {
        CycleCounter clock = CycleCounter.get();
        return new Host(
                facts.hostName(),
                facts.kernel(),
                facts.cpuModel(),
                facts.cpus(),
                facts.tickHz(),
                Host.Accounting.valueOf(facts.accounting().name()),
                clock.name(),
                clock.frequencyHz(),
                clock.invariant(),
                Stream.of(SmallFiles.list(HostFacts.SYS.resolve("class/net")))
                        .filter(device -> !device.equals("lo"))
                        .sorted()
                        .toList(),
                facts.rmemMaxBytes());
    }

    void read() {
        cpus.sample();
        net.sample();
    }

    boolean supported() {
        return cpus.supported();
    }

    /** The CPUs that did receive work between the last two reads, and those of the readers that it may have woken. */
    List<CpuSample> cpus(List<ThreadSample> threads, List<Reads> reads) {
        Set<Integer> readers = new HashSet<>();
        reads.forEach(read -> readers.add(read.tid()));
        BitSet readersCpus = new BitSet();
        for (ThreadSample thread : threads) {
            if (readers.contains(thread.tid())) {
                readersCpus.set(thread.cpu());
            }
        }
        List<CpuSample> sample = new ArrayList<>();
        for (int cpu = 0; cpu < cpus.cpus(); cpu++) {
            if (cpus.netRxRuns(cpu) + cpus.processed(cpu) + cpus.dropped(cpu) + cpus.nicInterrupts(cpu) > 0
                    || readersCpus.get(cpu)) {
                sample.add(new CpuSample(
                        cpu,
                        cpus.netRxRuns(cpu),
                        cpus.otherSoftirqRuns(cpu),
                        cpus.nicInterrupts(cpu),
                        cpus.receivedRps(cpu),
                        cpus.processed(cpu),
                        cpus.dropped(cpu),
                        cpus.squeezed(cpu),
                        cpus.softirqNs(cpu),
                        cpus.irqNs(cpu),
                        cpus.idleNs(cpu),
                        cpus.busyNs(cpu)));
            }
        }
        return sample;
    }

    NetSample net() {
        return new NetSample(
                net.udpInDatagrams(),
                net.udpOutDatagrams(),
                net.udpNoPorts(),
                net.udpInErrors(),
                net.udpRcvbufErrors(),
                net.tcpInSegments(),
                net.ipDiscards(),
                net.loopbackPackets(),
                net.devicePackets(),
                net.deviceDropped() + net.deviceFifoErrors());
    }

    @Override
    public void close() {
        cpus.close();
        net.close();
    }
}
