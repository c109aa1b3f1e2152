package dev.irqledger.sim;

import dev.irqledger.accounting.Footprint;

/** A UDP socket of a {@link Workload}. */
public final class SocketSpec {
    /** Linux's {@code rmem_default}. */
    public static final long DEFAULT_BUFFER_BYTES = 212_992;

    /** The paper's datagram size. */
    public static final int DEFAULT_PAYLOAD_BYTES = 512;

    final String name;
    final int index;
    int capacity;
    long packetNs;
    boolean foreign;

    SocketSpec(String name, int index) {
        this.name = name;
        this.index = index;
        buffer(DEFAULT_BUFFER_BYTES, DEFAULT_PAYLOAD_BYTES);
    }

    /** Sets how many datagrams the buffer holds. With 0 the socket is a closed port. */
    public SocketSpec capacity(int datagrams) {
        capacity = datagrams;
        return this;
    }

    /** Makes this stand for TCP and other processes' sockets: its packets take receive work, and are in no count. */
    public SocketSpec foreign() {
        foreign = true;
        return capacity(0);
    }

    /** Sets the capacity from the buffer's size as the kernel counts it, which is twice the SO_RCVBUF asked for. */
    public SocketSpec buffer(long bytes, int payloadBytes) {
        return capacity((int) Math.max(1, Math.min(Integer.MAX_VALUE, bytes / Footprint.bytes(payloadBytes))));
    }

    /** Gives this socket's packets a bottom-half cost of their own, in place of {@link Costs#packet}. */
    public SocketSpec packetCost(long ns) {
        packetNs = Math.max(1, ns);
        return this;
    }

    /** Returns how many datagrams the buffer holds. */
    public int capacity() {
        return capacity;
    }
}
