package dev.irqledger.sim;

import dev.irqledger.scheduling.Priority;

/** A network device of a {@link Workload}. An RPS backlog is one too: a ring of 1,000 whose interrupt is an IPI. */
public final class DeviceSpec {
    final String name;
    final int index;
    int[] queueCpus = {0};
    int ring = 1024;
    int weight = 64;
    long interruptGapNs;
    long interruptLatencyNs;
    long interruptJitterNs;
    Priority threadPriority = Priority.NORMAL;

    DeviceSpec(String name, int index) {
        this.name = name;
        this.index = index;
    }

    /** Gives the device one receive queue for each CPU listed, which takes that queue's interrupts. */
    public DeviceSpec queuesOn(int... cpus) {
        queueCpus = cpus.clone();
        return this;
    }

    /** Sets how many packets each queue holds. */
    public DeviceSpec ring(int packets) {
        ring = packets;
        return this;
    }

    /** Sets the NAPI weight, the most packets in one poll. */
    public DeviceSpec weight(int packets) {
        weight = packets;
        return this;
    }

    /** Moderates interrupts: the least time from one interrupt of a queue to its next. */
    public DeviceSpec interruptGap(long ns) {
        // The device has a crystal of its own. 100 ppm of difference keeps its interrupts from locking to the tick.
        interruptGapNs = ns + ns / 10_000;
        return this;
    }

    /** Sets the time an interrupt takes to reach its CPU, in which the CPU works on and more packets can arrive. */
    public DeviceSpec interruptLatency(long ns) {
        interruptLatencyNs = ns;
        return this;
    }

    /** Adds a random delay to each interrupt's latency, exponentially distributed with this mean. */
    public DeviceSpec interruptJitter(long ns) {
        interruptJitterNs = ns;
        return this;
    }

    /** Sets the priority of the device's NAPI threads under {@link Policy#THREADED}. */
    public DeviceSpec threadPriority(Priority priority) {
        threadPriority = priority;
        return this;
    }
}
