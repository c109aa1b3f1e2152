package dev.irqledger.experiment;

/** One value of one figure, on the real kernel and on the simulated one. The rate is the one asked of the sender. */
public record LabPoint(LabFigure figure, Setup policy, int ratePps, double measured, double simulated) {}
