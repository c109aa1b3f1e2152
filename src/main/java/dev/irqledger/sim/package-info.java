/**
 * A deterministic discrete-event kernel in integer nanoseconds: describe a {@link dev.irqledger.sim.Workload}, run it
 * under a {@link dev.irqledger.sim.Policy}, read the {@link dev.irqledger.sim.Run}. Pure: no files, clocks or Linux.
 */
package dev.irqledger.sim;
