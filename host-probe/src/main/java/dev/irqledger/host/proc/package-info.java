/**
 * Samplers of procfs. They keep their files open, allocate nothing once warm, and give wrap-safe deltas.
 * None is thread-safe, and the sampling thread must not be interrupted: that closes a file channel.
 */
package dev.irqledger.host.proc;
