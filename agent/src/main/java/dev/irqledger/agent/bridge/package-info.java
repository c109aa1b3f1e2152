/**
 * The one class that hooked code calls.
 * It is defined in the boot loader, so it may name JDK types only.
 */
package dev.irqledger.agent.bridge;
