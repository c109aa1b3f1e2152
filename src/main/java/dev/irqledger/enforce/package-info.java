/**
 * ISA on a stock kernel: makes a device's bottom halves threads, and keeps them at their readers' highest priority.
 * It writes down what it finds before it changes anything, so that it can always be put back.
 */
package dev.irqledger.enforce;
