package dev.irqledger.ledger;

import dev.irqledger.ledger.Batch.Owner;
import dev.irqledger.trace.CpuSample;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.ThreadSample;
import dev.irqledger.trace.Work;
import java.util.ArrayList;
import java.util.List;

/**
 * Infers one interval's receive work from counters. Work that an interrupt began falls on whoever was on that CPU.
 * Loopback work runs inside the sender's system call, one packet a run, so the sender pays.
 */
final class ProcEstimate {
    private final CostModel costs;
    private final Sample sample;
    private final List<Owner> arrivals;
    private final long arrived;

    private final List<Payment> interrupted = new ArrayList<>();
    private final List<Payment> ownSends = new ArrayList<>();
    private final List<Payment> foreignSends = new ArrayList<>();
    private long loopbackLeft;
    private long interruptedPackets;
    private long inlinePackets;
    private int inlineCpu;

    /** Each of {@code arrivals} weighs the packets that came for one of the target's sockets. */
    ProcEstimate(CostModel costs, Sample sample, List<Owner> arrivals) {
        this.costs = costs;
        this.sample = sample;
        this.arrivals = arrivals;
        this.arrived = arrivals.stream().mapToLong(Owner::weight).sum();
        this.loopbackLeft = sample.net().loopbackPackets();
    }

    List<Batch> batches() {
        for (CpuSample cpu : sample.cpus()) {
            costs.observe(cpu);
            divide(cpu);
        }
        long own = chargeOwnSenders();
        long foreign = inlinePackets - own;
        if (foreign > 0) {
            foreignSends.add(new Payment(inlineCpu, Work.OTHER_PROCESS, costs.estimated(foreign, 0)));
        }
        // The target's packets came from other local senders first, as what a server sends is mostly replies.
        long fromForeign =
                Math.min(arrived, Math.min(foreign, Math.max(0, sample.net().udpOut() - own)));
        long fromDevices = Math.min(arrived - fromForeign, Math.min(interruptedPackets, fromOutside(own)));
        long fromOwn = Math.min(arrived - fromForeign - fromDevices, own);
        fromDevices = Math.min(interruptedPackets, arrived - fromForeign - fromOwn);
        return List.of(
                new Batch(interrupted, owners(fromDevices, interruptedPackets)),
                new Batch(foreignSends, owners(fromForeign, foreign)),
                new Batch(ownSends, owners(fromOwn, own)));
    }

    /** What can have reached the namespace by interrupt: its devices' packets, and loopback's if they were steered. */
    private long fromOutside(long own) {
        return own == 0 ? Long.MAX_VALUE : sample.net().nicPackets() + loopbackLeft;
    }

    private void divide(CpuSample cpu) {
        long interrupts = Math.min(cpu.netRx(), cpu.nicIrqs() + cpu.rpsIrqs());
        long inline = Math.min(Math.min(cpu.netRx() - interrupts, loopbackLeft), cpu.packets() - cpu.rpsIrqs());
        if (inline > 0) {
            inlineCpu = inline > inlinePackets ? cpu.cpu() : inlineCpu;
            inlinePackets += inline;
            loopbackLeft -= inline;
        }
        long packets = cpu.packets() - Math.max(0, inline);
        interruptedPackets += packets;
        if (interrupts > 0) {
            chargeOccupants(cpu, costs.estimated(packets, interrupts));
        } else if (packets > 0) {
            // With no run of NET_RX it was a NAPI thread; else a sender in another namespace.
            int payer = cpu.netRx() == 0 ? Work.KERNEL_THREAD : Work.OTHER_PROCESS;
            interrupted.add(new Payment(cpu.cpu(), payer, costs.estimated(packets, 0)));
        }
    }

    private void chargeOccupants(CpuSample cpu, Cost cost) {
        long threadsNs = 0;
        for (ThreadSample thread : sample.threads()) {
            threadsNs += thread.cpu() == cpu.cpu() ? thread.cpuNs() : 0;
        }
        long restNs = Math.max(threadsNs == 0 ? 1 : 0, sample.durationNs() - threadsNs);
        long idleNs = Math.min(restNs, cpu.idleNs());
        Split split = new Split(cost, threadsNs + restNs);
        for (ThreadSample thread : sample.threads()) {
            if (thread.cpu() == cpu.cpu() && thread.cpuNs() > 0) {
                interrupted.add(new Payment(cpu.cpu(), thread.tid(), split.take(thread.cpuNs())));
            }
        }
        interrupted.add(new Payment(cpu.cpu(), Work.IDLE, split.take(idleNs)));
        interrupted.add(new Payment(cpu.cpu(), Work.OTHER_PROCESS, split.take(restNs - idleNs)));
    }

    /** Returns how many of the loopback packets the target's own threads sent. */
    private long chargeOwnSenders() {
        long sent = sample.threads().stream().mapToLong(ThreadSample::sent).sum();
        long own = Math.min(sent, inlinePackets);
        if (own > 0) {
            Split split = new Split(costs.estimated(own, 0), sent);
            for (ThreadSample thread : sample.threads()) {
                if (thread.sent() > 0) {
                    ownSends.add(new Payment(thread.cpu(), thread.tid(), split.take(thread.sent())));
                }
            }
        }
        return own;
    }

    /** The sockets in proportion to their arrivals, and an unattributed rest for the packets that were not theirs. */
    private List<Owner> owners(long theirs, long packets) {
        if (theirs <= 0) {
            return Batch.UNATTRIBUTED;
        }
        List<Owner> owners = new ArrayList<>(arrivals);
        long rest = Math.round(Math.min((double) arrived * (packets - theirs) / theirs, 1e18));
        if (rest > 0) {
            owners.add(new Owner(Work.NO_SOCKET, rest));
        }
        return owners;
    }
}
