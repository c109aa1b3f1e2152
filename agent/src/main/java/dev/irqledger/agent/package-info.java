/**
 * The Java agent's entry point, the only class of it that the application's class loader loads.
 * All the rest runs in a class loader of its own.
 */
package dev.irqledger.agent;
