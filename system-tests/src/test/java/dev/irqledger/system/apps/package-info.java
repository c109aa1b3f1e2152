/**
 * Applications that the agent's tests run in child JVMs.
 * They know nothing of the agent, and keep their own books of what they read and send.
 */
package dev.irqledger.system.apps;
