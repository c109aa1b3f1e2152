/**
 * The only code that changes anything in the kernel: a thread's CPUs and priority, and private network namespaces.
 * It calls libc through JNA, so it needs no other program.
 */
package dev.irqledger.host.control;
