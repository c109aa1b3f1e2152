/**
 * Experiments on the real kernel: the demo apps as child processes, on loopback or in private network namespaces.
 * Everything here is bounded in time and ends with the process that started it.
 */
package dev.irqledger.lab;
