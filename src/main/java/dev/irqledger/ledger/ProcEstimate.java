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
    private final WakeEstimate wakeUps;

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
        this.wakeUps = new WakeEstimate(sample);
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
            foreignSends.add(new Payment(inlineCpu, Work.OTHER_PROCESS, sent(foreign, inlineCpu)));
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
        long inline =
                Math.max(0, Math.min(Math.min(cpu.netRx() - interrupts, loopbackLeft), cpu.packets() - cpu.rpsIrqs()));
        if (inline > 0) {
            inlineCpu = inline > inlinePackets ? cpu.cpu() : inlineCpu;
            inlinePackets += inline;
            loopbackLeft -= inline;
        }
        long packets = cpu.packets() - inline;
        interruptedPackets += packets;
        if (interrupts == 0 && packets == 0) {
            return;
        }
        long runs = cpu.netRx() - inline;
        Cost cost = withinInterval(costs.estimated(packets, runs, interrupts, wakeUps.on(cpu.cpu())));
        if (interrupts == 0) {
            // With no run of NET_RX it was a NAPI thread, and with a backlog ksoftirqd; else a sender elsewhere.
            int payer = cpu.netRx() == 0 || cpu.squeezes() > 0 ? Work.KERNEL_THREAD : Work.OTHER_PROCESS;
            interrupted.add(new Payment(cpu.cpu(), payer, cost));
            return;
        }
        // A run that uses up its budget is followed by another. Beyond one for each interrupt, those are ksoftirqd's.
        long deferred = Math.max(0, Math.min(cpu.squeezes(), runs) - interrupts);
        Split split = new Split(cost, runs);
        if (deferred > 0) {
            interrupted.add(new Payment(cpu.cpu(), Work.KERNEL_THREAD, split.take(deferred)));
        }
        chargeOccupants(cpu, split.take(runs - deferred));
    }

    /** A CPU cannot spend more time than has passed, whatever the calibration makes of its counts. */
    private Cost withinInterval(Cost cost) {
        if (cost.totalNs() <= sample.durationNs()) {
            return cost;
        }
        Cost part = cost.slice(0, (double) sample.durationNs() / cost.totalNs());
        return new Cost(part.bottomHalfNs(), part.topHalfNs(), part.entryNs(), part.errorNs(), cost.packets());
    }

    /** Each packet sent over loopback is a run of its own, with no interrupt. */
    private Cost sent(long packets, int cpu) {
        return costs.estimated(packets, packets, 0, wakeUps.on(cpu));
    }

    private void chargeOccupants(CpuSample cpu, Cost cost) {
        long threadsNs = 0;
        for (ThreadSample thread : sample.threads()) {
            threadsNs += thread.cpu() == cpu.cpu() ? thread.cpuNs() : 0;
        }
        long restNs = Math.max(threadsNs == 0 ? 1 : 0, sample.durationNs() - costs.unbilledNs(cpu) - threadsNs);
        // Idle time stops during an interrupt, so it is less than the idle task's share of the rest.
        long othersNs = Math.max(0, cpu.busyNs() - cpu.softirqNs() - cpu.irqNs() - threadsNs);
        long idleNs =
                Math.min(restNs, Math.round((double) restNs * cpu.idleNs() / Math.max(1, cpu.idleNs() + othersNs)));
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
            Split split = new Split(sent(own, inlineCpu), sent);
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
