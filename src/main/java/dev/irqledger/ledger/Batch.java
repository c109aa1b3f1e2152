package dev.irqledger.ledger;

import dev.irqledger.trace.Work;
import java.util.List;

/**
 * Both sides of one booking: who paid, and whose packets they were. Each payer paid for each owner in proportion, so
 * a measurement has one of each, and an estimate as many as it cannot tell apart.
 */
record Batch(List<Payment> payments, List<Owner> owners) {
    /** A socket, or {@link Work#NO_SOCKET}, with a weight above zero. */
    record Owner(long inode, long weight) {}

    static final List<Owner> UNATTRIBUTED = List.of(new Owner(Work.NO_SOCKET, 1));
}
