/**
 * Loads the eBPF programs that time receive work, and reads what they add up.
 * Nothing is pinned, so the kernel unloads them when this process ends, however it ends.
 */
package dev.irqledger.host.ebpf;
