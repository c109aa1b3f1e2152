package dev.irqledger.ledger;

import dev.irqledger.accounting.InterruptAccount;
import dev.irqledger.accounting.InterruptsPerTick;
import dev.irqledger.trace.Host;
import dev.irqledger.trace.Reads;
import dev.irqledger.trace.ThreadInfo;
import dev.irqledger.trace.ThreadSample;

/** One thread's running totals. A later thread with the same tid has another account. */
public final class ThreadAccount {
    private final int id;
    private final PayerAccount payer = new PayerAccount();
    private final InterruptAccount ia = new InterruptAccount();
    private ThreadAccount current = this;
    private ThreadInfo info;
    private boolean ended;
    private int cpu;
    private long datagrams;
    private long bytes;
    private long sent;
    private long linuxNs;
    private long waitNs;
    private double paidOwnNs;
    private Cost caused = Cost.ZERO;
    private long absorbedTicks;
    private long packetsRefunded;
    private long packetsCharged;

    ThreadAccount(int id, ThreadInfo info) {
        this.id = id;
        this.info = info;
    }

    /** The same as its {@link ThreadLine#id()}. */
    public int id() {
        return id;
    }

    /** As last recorded. */
    public ThreadInfo info() {
        return info;
    }

    PayerAccount payer() {
        return payer;
    }

    boolean ended() {
        return ended;
    }

    /** This account, or the one that it was folded into. */
    ThreadAccount current() {
        return current;
    }

    void describe(ThreadInfo latest) {
        info = latest;
    }

    void end() {
        ended = true;
    }

    void read(Reads reads) {
        datagrams = Math.addExact(datagrams, reads.datagrams());
        bytes = Math.addExact(bytes, reads.bytes());
    }

    void cause(Cost cost) {
        caused = caused.plus(cost);
    }

    void paidOwn(double ns) {
        paidOwnNs += ns;
    }

    /** Books Linux's charge. IA settles only if a tick found the thread running, which its charge implies. */
    void run(ThreadSample sample, Host host, InterruptsPerTick perTick) {
        long ticksBefore = linuxNs / host.tickNs();
        linuxNs = Math.addExact(linuxNs, sample.cpuNs());
        waitNs = Math.addExact(waitNs, sample.waitNs());
        sent = Math.addExact(sent, sample.sent());
        cpu = sample.cpu();
        if (linuxNs / host.tickNs() > ticksBefore) {
            long toCharge = packetsToCharge();
            long toRefund = packetsToRefund(host);
            ia.caused(toCharge);
            ia.settle(toRefund, perTick);
            packetsCharged += toCharge;
            packetsRefunded += toRefund;
        }
    }

    private long packetsToCharge() {
        return Math.round(caused.packets()) - packetsCharged;
    }

    private long packetsToRefund(Host host) {
        return host.billsInterrupts() ? Math.round(payer.paid().packets()) - packetsRefunded : 0;
    }

    void absorb(ThreadAccount other) {
        other.current = this;
        payer.absorb(other.payer);
        cause(other.caused);
        datagrams += other.datagrams;
        bytes += other.bytes;
        sent += other.sent;
        linuxNs += other.linuxNs;
        waitNs += other.waitNs;
        paidOwnNs += other.paidOwnNs;
        absorbedTicks += other.ia.movedTicks();
        packetsCharged += other.packetsCharged;
        packetsRefunded += other.packetsRefunded;
        ia.caused(other.ia.unsettled());
    }

    ThreadLine line(Host host, InterruptsPerTick perTick) {
        Cost paid = payer.paid();
        // An estimate can exceed the charge that it is part of.
        long billedNs = host.billsInterrupts() ? Math.min(paid.totalNs(), linuxNs) : 0;
        return new ThreadLine(
                id,
                info.tid(),
                info.name(),
                datagrams,
                bytes,
                sent,
                linuxNs,
                paid.totalNs(),
                Math.max(0, paid.totalNs() - Math.round(paidOwnNs)),
                billedNs,
                caused.totalNs(),
                linuxNs - billedNs + caused.totalNs(),
                Math.max(0, linuxNs + (ia.movedTicks() + absorbedTicks) * host.tickNs()),
                perTick.worthNs(ia.unsettled() + packetsToCharge() - packetsToRefund(host)),
                paid.bottomHalfNs(),
                paid.entryNs(),
                paid.errorNs(),
                caused.bottomHalfNs(),
                caused.entryNs(),
                caused.errorNs(),
                waitNs,
                cpu,
                info.policy(),
                info.priority(),
                info.nice(),
                ended);
    }
}
