/**
 * The experiments of Zhang and West's "Process-Aware Interrupt Scheduling and Accounting" (RTSS 2006), simulated.
 * One machine serves all nine figures.
 */
package dev.irqledger.paper;
