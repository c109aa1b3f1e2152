package dev.irqledger.trace;

/**
 * What receive work costs on one host.
 *
 * @param entryNs entering and leaving one receive interrupt
 * @param packetNs the bottom half's work for one packet
 */
public record Calibration(long entryNs, long packetNs) {}
