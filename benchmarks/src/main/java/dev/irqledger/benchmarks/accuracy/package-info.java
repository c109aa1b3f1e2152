/**
 * How close the ledger comes to what a thread really loses, and what measuring it with eBPF costs.
 * Both need root, and send only on the loopback of a private network namespace.
 */
package dev.irqledger.benchmarks.accuracy;
