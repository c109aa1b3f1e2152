package dev.irqledger.ledger;

import dev.irqledger.trace.Work;

/**
 * Receive work that one party paid and another caused, on one CPU.
 *
 * @param payerId a {@link ThreadLine#id()}, or one of the other payers of {@link Work}, which are never positive
 * @param causerId a {@link ThreadLine#id()}, or the {@link SocketLine#id()} of a socket with no known reader
 */
public record Transfer(int payerId, String payer, int causerId, String causer, int cpu, long ns) {
    public boolean paidByThread() {
        return payerId > 0;
    }
}
