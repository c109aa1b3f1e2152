package dev.irqledger.diagnose;

import static dev.irqledger.units.Figures.count;
import static dev.irqledger.units.Figures.duration;
import static dev.irqledger.units.Figures.percent;

import dev.irqledger.diagnose.Finding.Impact;
import dev.irqledger.diagnose.Finding.Kind;
import dev.irqledger.diagnose.Finding.Severity;
import dev.irqledger.ledger.Interval;
import dev.irqledger.ledger.Interval.SocketActivity;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.Payment;
import dev.irqledger.trace.CpuSample;
import dev.irqledger.trace.Source;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;

/** Finds a CPU that takes nearly all the receive interrupts of a heavy load, while the host has others. */
final class HotCpus implements Check {
    private static final double LEAST_SHARE_OF_PACKETS = 0.85;

    /** A load is heavy at this share of the CPU, or at this rate, since an interrupt's entry may go unmeasured. */
    private static final double HEAVY_SHARE_OF_CPU = 0.1;

    private static final double HEAVY_PPS = 20_000;

    /** Less than this share of the CPU's packets, and the load is another process's. */
    private static final double LEAST_OWN_SHARE = 0.1;

    private static final long LEAST_NS = 500_000_000;

    private final Map<Integer, Heat> byCpu = new HashMap<>();

    /** Sums over the intervals in which one CPU was hot. */
    private static final class Heat {
        long durationNs;
        long workNs;
        long packets;
        long allPackets;
        long squeezes;
        long nicIrqs;
        long rpsIrqs;
    }

    @Override
    public void observe(Interval interval) {
        CpuSample top = null;
        long allPackets = 0;
        for (CpuSample cpu : interval.sample().cpus()) {
            if (byInterrupt(cpu, interval.sample().net().loopbackPackets())) {
                allPackets += cpu.packets();
                top = top == null || cpu.packets() > top.packets() ? cpu : top;
            }
        }
        if (top != null && top.packets() >= LEAST_SHARE_OF_PACKETS * allPackets) {
            weigh(interval, top, allPackets);
        }
    }

    /** Not so for loopback's work, done in the senders' system calls. A flooded queue is polled, with few interrupts. */
    private static boolean byInterrupt(CpuSample cpu, long loopbackPackets) {
        long interrupts = cpu.nicIrqs() + cpu.rpsIrqs();
        return interrupts > cpu.netRx() / 2
                || cpu.squeezes() > 0
                || (interrupts > 0 && loopbackPackets < cpu.packets() / 2);
    }

    private void weigh(Interval interval, CpuSample cpu, long allPackets) {
        long durationNs = interval.sample().durationNs();
        long workNs = 0;
        for (Payment payment : interval.payments()) {
            workNs += payment.cpu() == cpu.cpu() ? payment.cost().totalNs() : 0;
        }
        long own = 0;
        for (SocketActivity socket : interval.sockets()) {
            own += socket.arrived();
        }
        boolean heavy = workNs >= HEAVY_SHARE_OF_CPU * durationNs || cpu.packets() * 1e9 >= HEAVY_PPS * durationNs;
        if (heavy && own > LEAST_OWN_SHARE * cpu.packets()) {
            Heat heat = byCpu.computeIfAbsent(cpu.cpu(), number -> new Heat());
            heat.durationNs += durationNs;
            heat.workNs += workNs;
            heat.packets += cpu.packets();
            heat.allPackets += allPackets;
            heat.squeezes += cpu.squeezes();
            heat.nicIrqs += cpu.nicIrqs();
            heat.rpsIrqs += cpu.rpsIrqs();
        }
    }

    @Override
    public void conclude(Ledger ledger, Shortlist found) {
        if (ledger.header().host().cpus() > 1) {
            byCpu.entrySet().stream()
                    .filter(cpu -> cpu.getValue().durationNs >= LEAST_NS)
                    .max(Comparator.comparingLong(cpu -> cpu.getValue().workNs))
                    .ifPresent(cpu -> found.add(finding(ledger, cpu.getKey(), cpu.getValue())));
        }
    }

    private static Finding finding(Ledger ledger, int cpu, Heat heat) {
        long pps = Math.round(heat.packets * 1e9 / heat.durationNs);
        boolean estimated = ledger.header().source() == Source.PROC;
        Evidence evidence = new Evidence(
                        Kind.IRQ_CONCENTRATION,
                        "CPU " + cpu + ", one of " + ledger.header().host().cpus() + ", handled "
                                + percent((double) heat.packets, (double) heat.allPackets)
                                + " of the packets that came by interrupt.")
                .say("For " + duration(heat.durationNs) + " it took " + count(pps) + " packets a second, which cost "
                        + (estimated ? "an estimated " : "") + percent((double) heat.workNs, (double) heat.durationNs)
                        + " of its time.")
                .figure("cpu", cpu)
                .figure("packets", heat.packets)
                .figure("ratePps", pps)
                .figure("workNs", heat.workNs)
                .figure("squeezes", heat.squeezes);
        if (heat.squeezes > 0) {
            evidence.say("Its softirq ran out of budget " + count(heat.squeezes) + " times.");
        }
        evidence.advise(
                        heat.rpsIrqs > heat.nicIrqs
                                ? "Packets are steered to it: name more CPUs in /sys/class/net/DEV/queues/rx-N/rps_cpus."
                                : "Add receive queues (ethtool -L DEV combined N), give their interrupts different CPUs "
                                        + "(/proc/irq/N/smp_affinity_list), and hash on ports (ethtool -N DEV rx-flow-hash udp4 sdfn).")
                .advise("One flow always goes to one CPU: send from more ports, or keep busy threads off CPU " + cpu
                        + ".");
        boolean costly = heat.workNs >= HEAVY_SHARE_OF_CPU * heat.durationNs;
        return evidence.finding(costly ? Severity.WARNING : Severity.NOTE, new Impact(0, heat.workNs));
    }
}
