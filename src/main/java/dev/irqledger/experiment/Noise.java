package dev.irqledger.experiment;

/**
 * How often a control beside a trial found the host disturbed.
 *
 * @param repeated trials that were thrown away and run again
 * @param kept trials that stand all the same, as the time for repeats had run out
 */
public record Noise(int repeated, int kept) {}
