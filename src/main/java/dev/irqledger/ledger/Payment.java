package dev.irqledger.ledger;

import dev.irqledger.trace.Work;

/**
 * Receive work that ran in one payer's time on one CPU.
 *
 * @param payer a tid, or one of the other payers of {@link Work}
 */
public record Payment(int cpu, int payer, Cost cost) {}
