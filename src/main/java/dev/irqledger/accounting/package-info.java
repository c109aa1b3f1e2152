/**
 * Zhang and West's interrupt accounting (IA), which moves whole ticks from the tasks that were interrupted
 * to the tasks that the packets were for. Pure: the ledger and the simulated kernel both call it.
 */
package dev.irqledger.accounting;
