package dev.irqledger.trace;

/**
 * One CPU in one interval, for all processes.
 *
 * @param netRx runs of the NET_RX softirq
 * @param otherSoftirqs runs of every other softirq, which share {@code softirqNs}
 * @param rpsIrqs interrupts from other CPUs that steered packets here
 * @param packets packets that the bottom half processed
 * @param backlogDrops packets lost to a full backlog
 * @param squeezes runs that ended on their budget with work left
 * @param softirqNs like the three times after it, sampled at ticks by most kernels and kept in units of 10 ms
 */
public record CpuSample(
        int cpu,
        long netRx,
        long otherSoftirqs,
        long nicIrqs,
        long rpsIrqs,
        long packets,
        long backlogDrops,
        long squeezes,
        long softirqNs,
        long irqNs,
        long idleNs,
        long busyNs) {}
