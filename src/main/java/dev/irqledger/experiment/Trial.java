package dev.irqledger.experiment;

/** One run, on the real kernel or the simulated one. At a rate of 0 nothing is sent. */
public record Trial(Load load, Setup setup, int ratePps, long durationNs) {}
