/**
 * Starts and stops the agent: options, the trace file, the recorder's process, attach and detach.
 * Whatever fails here becomes one line on standard error.
 */
package dev.irqledger.agent.lifecycle;
