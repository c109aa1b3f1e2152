package dev.irqledger.ledger;

import dev.irqledger.ledger.Batch.Owner;
import dev.irqledger.trace.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Double-entry booking: each batch is debited to its payers and credited, in the same amount, to its owners. */
final class Journal {
    /** A payer and socket with less of a batch than this are not itemised; it keeps booking linear in both. */
    private static final double SMALLEST_ITEM = 1.0 / 256;

    private final Accounts accounts;
    private Cost total = Cost.ZERO;
    private long unattributedNs;

    Journal(Accounts accounts) {
        this.accounts = accounts;
    }

    /** Returns the batch's whole cost. */
    Cost book(Batch batch) {
        Cost cost = Cost.ZERO;
        Map<ThreadAccount, Long> threadsPaidNs = new HashMap<>();
        for (Payment payment : batch.payments()) {
            cost = cost.plus(payment.cost());
            accounts.payer(payment.payer()).pay(payment.cost());
            if (payment.payer() > 0) {
                threadsPaidNs.merge(
                        accounts.thread(payment.payer()), payment.cost().totalNs(), Long::sum);
            }
        }
        if (cost.totalNs() == 0) {
            return cost;
        }
        total = total.plus(cost);
        long weights = 0;
        long heaviest = 0;
        for (Owner owner : batch.owners()) {
            weights += owner.weight();
            heaviest = Math.max(heaviest, owner.weight());
        }
        List<Payment> large = largePayments(batch, cost, (double) heaviest / weights);
        Split split = new Split(cost, weights);
        for (Owner owner : batch.owners()) {
            Cost part = split.take(owner.weight());
            if (owner.inode() == Work.NO_SOCKET) {
                unattributedNs += part.totalNs();
                continue;
            }
            double share = (double) owner.weight() / weights;
            SocketAccount socket = accounts.socket(owner.inode());
            socket.cause(part);
            socket.creditReaders(threadsPaidNs, share);
            for (Payment payment : large) {
                double ns = payment.cost().totalNs() * share;
                if (ns >= SMALLEST_ITEM * cost.totalNs()) {
                    accounts.payer(payment.payer()).itemise(payment.cpu(), socket, (long) ns);
                }
            }
        }
        return cost;
    }

    private static List<Payment> largePayments(Batch batch, Cost cost, double largestShare) {
        List<Payment> large = new ArrayList<>();
        for (Payment payment : batch.payments()) {
            if (payment.cost().totalNs() * largestShare >= SMALLEST_ITEM * cost.totalNs()) {
                large.add(payment);
            }
        }
        return large;
    }

    Balance balance(List<ThreadLine> threads) {
        return new Balance(
                total.totalNs(),
                total.errorNs(),
                total.bottomHalfNs(),
                total.topHalfNs(),
                total.entryNs(),
                threads.stream().mapToLong(ThreadLine::paidNs).sum(),
                accounts.payer(Work.OTHER_PROCESS).paid().totalNs(),
                accounts.payer(Work.KERNEL_THREAD).paid().totalNs(),
                accounts.payer(Work.IDLE).paid().totalNs(),
                threads.stream().mapToLong(ThreadLine::causedNs).sum(),
                accounts.allSockets()
                        .mapToLong(socket -> socket.held().totalNs())
                        .sum(),
                unattributedNs);
    }
}
