package dev.irqledger.ledger;

/**
 * All the receive work on the host, three ways. The three kinds, the four payers and the three causes each add up to
 * {@code totalNs}.
 *
 * @param errorNs how far the total may be off, either way
 * @param causedUnreadNs work for the target's sockets that no known thread has read
 * @param unattributedNs TCP, other processes' sockets and closed ports
 */
public record Balance(
        long totalNs,
        long errorNs,
        long bottomHalfNs,
        long topHalfNs,
        long entryNs,
        long paidByThreadsNs,
        long paidByOtherProcessesNs,
        long paidByKernelThreadsNs,
        long paidByIdleNs,
        long causedByThreadsNs,
        long causedUnreadNs,
        long unattributedNs) {}
