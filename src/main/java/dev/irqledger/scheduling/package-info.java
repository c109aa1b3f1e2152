/**
 * Zhang and West's interrupt scheduling (ISA): a bottom half takes the priority of the task it is predicted to serve.
 * Pure: the simulated kernel and {@code enforce} both call it.
 */
package dev.irqledger.scheduling;
