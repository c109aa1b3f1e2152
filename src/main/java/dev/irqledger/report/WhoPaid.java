package dev.irqledger.report;

import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.ThreadLine;
import dev.irqledger.ledger.Transfer;
import dev.irqledger.trace.Source;
import dev.irqledger.units.Figures;

/** The ledger in one sentence. */
public final class WhoPaid {
    private WhoPaid() {}

    /** Names the thread that paid most for another's packets; if no thread paid a tenth of the most, the outsider. */
    public static String sentence(Ledger ledger) {
        if (ledger.transfers().isEmpty()) {
            return "Nobody paid for another's packets.";
        }
        Transfer largest = ledger.transfers().get(0);
        Transfer top = ledger.transfers().stream()
                .filter(transfer -> transfer.paidByThread() && transfer.ns() >= largest.ns() / 10)
                .findFirst()
                .orElse(largest);
        long ns = ledger.transfers().stream()
                .filter(transfer -> transfer.payerId() == top.payerId() && transfer.causerId() == top.causerId())
                .mapToLong(Transfer::ns)
                .sum();
        String amount = (ledger.header().source() == Source.PROC ? "an estimated " : "") + Figures.duration(ns);
        String paid = " paid " + amount + " for the packets of " + top.causer();
        return ledger.threads().stream()
                .filter(thread -> thread.id() == top.payerId())
                .findFirst()
                .map(thread -> "Thread " + top.payer() + paid + share(ledger, thread, ns))
                .orElseGet(() -> Character.toUpperCase(top.payer().charAt(0))
                        + top.payer().substring(1) + paid + ".");
    }

    private static String share(Ledger ledger, ThreadLine payer, long ns) {
        if (!ledger.header().host().billsInterrupts()) {
            return ", as delay: this kernel bills interrupt time to no task.";
        }
        return ns > payer.linuxNs()
                ? "."
                : ", " + Figures.percent((double) ns, (double) payer.linuxNs()) + " of what Linux charged it.";
    }
}
