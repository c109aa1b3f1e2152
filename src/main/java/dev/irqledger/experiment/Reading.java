package dev.irqledger.experiment;

/** A trial on the real kernel, with the time that the sender spent in its system calls, which calibration needs. */
public record Reading(Outcome outcome, long sendingNs) {}
