package dev.irqledger.paper;

/**
 * One value of one figure.
 *
 * @param policy the series: a policy's name, {@code optimal}, or in {@code compensated-time} also
 *     {@code ia-server-100s} and {@code ia-server-110s}
 */
public record Point(Figure figure, String policy, int ratePps, double value) {}
