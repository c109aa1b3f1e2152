package dev.irqledger.report;

import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.ThreadLine;

/** The ledger as CSV, one row for each thread. */
public final class LedgerCsv {
    private LedgerCsv() {}

    public static String of(Ledger ledger) {
        Csv csv = new Csv(
                "tid",
                "name",
                "datagrams",
                "bytes",
                "linuxNs",
                "paidNs",
                "causedNs",
                "correctedNs",
                "iaNs",
                "paidForOthersNs",
                "paidErrorNs",
                "causedErrorNs",
                "iaUnsettledNs",
                "waitNs",
                "source");
        for (ThreadLine thread : ledger.threads()) {
            csv.row(
                    thread.tid(),
                    thread.name(),
                    thread.datagrams(),
                    thread.bytes(),
                    thread.linuxNs(),
                    thread.paidNs(),
                    thread.causedNs(),
                    thread.correctedNs(),
                    thread.iaNs(),
                    thread.paidForOthersNs(),
                    thread.paidErrorNs(),
                    thread.causedErrorNs(),
                    thread.iaUnsettledNs(),
                    thread.waitNs(),
                    ledger.header().source());
        }
        return csv.toString();
    }
}
