/**
 * The memory-backed file that carries counts from the application to the recorder.
 * Its layout, its writer, and a reader that trusts nothing in it.
 */
package dev.irqledger.agent.counters;
