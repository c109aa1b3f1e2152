package dev.irqledger.sim;

/**
 * What each step of receiving a packet takes, in nanoseconds. The defaults are round figures for a
 * recent bare-metal server; entering an interrupt can cost ten times as much in a virtual machine.
 */
public final class Costs {
    long entryNs = 1_000;
    long pollNs = 500;
    long packetNs = 1_000;
    long wakeNs = 500;
    long remoteWakeNs = 1_500;
    long switchNs = 1_000;
    long readNs = 1_900;
    long tickNs;

    Costs() {}

    /** Entering and leaving one receive interrupt, with its top half. */
    public Costs entry(long ns) {
        entryNs = ns;
        return this;
    }

    /** The bottom half's fixed cost each time it polls a queue, however many packets it finds. */
    public Costs poll(long ns) {
        pollNs = ns;
        return this;
    }

    /** The bottom half's cost for one packet, whether the socket takes or drops it. At least 1. */
    public Costs packet(long ns) {
        packetNs = Math.max(1, ns);
        return this;
    }

    /** What the bottom half pays on top to wake a reader that last ran on the same CPU. */
    public Costs wake(long ns) {
        wakeNs = ns;
        return this;
    }

    /** What the bottom half pays instead to wake a reader that last ran on another CPU. */
    public Costs remoteWake(long ns) {
        remoteWakeNs = ns;
        return this;
    }

    /** A context switch, which the incoming task pays as its own work. */
    public Costs contextSwitch(long ns) {
        switchNs = ns;
        return this;
    }

    /** The system call that takes one datagram from a socket. */
    public Costs read(long ns) {
        readNs = ns;
        return this;
    }

    /** The timer interrupt. It has no owner, so it counts as the running task's own time. */
    public Costs tick(long ns) {
        tickNs = ns;
        return this;
    }
}
