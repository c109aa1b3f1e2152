package dev.irqledger.ledger;

/**
 * One thread in the ledger.
 *
 * @param id unique in this ledger, which a tid is not
 * @param linuxNs CPU time that Linux charged it
 * @param paidNs receive work that ran while it was on the CPU, whoever the packets were for
 * @param paidForOthersNs the part of that which was not for its own sockets
 * @param billedNs the part of {@code paidNs} that this kernel put into {@code linuxNs}
 * @param causedNs receive work done for its sockets, dropped packets included, wherever it ran
 * @param correctedNs {@code linuxNs - billedNs + causedNs}
 * @param iaNs what the paper's IA algorithm charges on the same observations
 * @param iaUnsettledNs what IA has yet to add to that; negative for a refund
 * @param waitNs time spent runnable, waiting for a CPU
 * @param cpu where it last ran
 */
public record ThreadLine(
        int id,
        int tid,
        String name,
        long datagrams,
        long bytes,
        long sent,
        long linuxNs,
        long paidNs,
        long paidForOthersNs,
        long billedNs,
        long causedNs,
        long correctedNs,
        long iaNs,
        long iaUnsettledNs,
        long paidBottomHalfNs,
        long paidEntryNs,
        long paidErrorNs,
        long causedBottomHalfNs,
        long causedEntryNs,
        long causedErrorNs,
        long waitNs,
        int cpu,
        String policy,
        int priority,
        int nice,
        boolean ended) {}
