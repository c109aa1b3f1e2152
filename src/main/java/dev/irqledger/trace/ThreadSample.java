package dev.irqledger.trace;

/**
 * One thread in one interval.
 *
 * @param cpu where it last ran
 * @param cpuNs what Linux charged it
 * @param waitNs time spent runnable, waiting for a CPU
 * @param slices how often it was given a CPU
 * @param sent datagrams that it sent
 * @param ended whether this is the last of the thread
 */
public record ThreadSample(int tid, int cpu, long cpuNs, long waitNs, long slices, long sent, boolean ended) {}
