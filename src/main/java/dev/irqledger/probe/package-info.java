/**
 * One look at a host: its receive counters and facts for {@code probe}, and what works on it for {@code doctor}.
 * Nothing here changes the host.
 */
package dev.irqledger.probe;
