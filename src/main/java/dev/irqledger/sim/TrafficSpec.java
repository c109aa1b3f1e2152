package dev.irqledger.sim;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stream of packets in a {@link Workload}. */
public final class TrafficSpec {
    static final int BY_HASH = -1;

    final DeviceSpec device;
    final Arrivals arrivals;
    final List<SocketSpec> sockets;

    /** The task that sends over loopback; null for packets from outside. */
    @Nullable
    TaskSpec sender;

    int flows = 1;
    int queue = BY_HASH;
    long sendNs;
    long sendInterruptNs;
    long startNs;
    long endNs = Simulation.NEVER;

    TrafficSpec(DeviceSpec device, Arrivals arrivals, List<SocketSpec> sockets) {
        this.device = device;
        this.arrivals = arrivals;
        this.sockets = sockets;
    }

    /** Deals the packets at random among this many flows. A flow's hash picks its queue and its socket. */
    public TrafficSpec flows(int count) {
        flows = count;
        return this;
    }

    /** Steers every flow to one queue of the device, counted from 0. */
    public TrafficSpec steeredTo(int queueIndex) {
        queue = queueIndex;
        return this;
    }

    /**
     * Holds the sender up after each packet, and for longer after one that raises the interrupt. Over veth the sender's
     * own CPU does both, so it falls behind and then sends in bunches.
     */
    public TrafficSpec senderCost(long ns, long interruptNs) {
        sendNs = ns;
        sendInterruptNs = interruptNs;
        return this;
    }

    /** Sends only from one time until another. */
    public TrafficSpec between(long fromNs, long untilNs) {
        startNs = fromNs;
        endNs = untilNs;
        return this;
    }

    double expectedPackets(long durationNs) {
        return arrivals.expectedPackets(Math.max(0, Math.min(durationNs, endNs) - startNs));
    }
}
