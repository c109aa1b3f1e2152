package dev.irqledger.trace;

/**
 * Receive work done in one interval on one CPU, in one payer's time, for one socket.
 *
 * @param payer the tid of one of the target's threads, {@link #IDLE}, {@link #KERNEL_THREAD} or {@link #OTHER_PROCESS}
 * @param inode one of the target's UDP sockets, or {@link #NO_SOCKET}
 * @param runs runs of the bottom half
 * @param interrupts those of the runs that began with an interrupt, and so carry its entry cost
 * @param packets packets delivered
 * @param dropped packets dropped at the socket
 */
public record Work(
        int cpu,
        int payer,
        long inode,
        long bottomHalfNs,
        long topHalfNs,
        long runs,
        long interrupts,
        long packets,
        long dropped) {

    public static final int IDLE = 0;

    /** ksoftirqd or a NAPI thread. */
    public static final int KERNEL_THREAD = -1;

    public static final int OTHER_PROCESS = -2;

    /** TCP, other processes' sockets, closed ports, and runs that delivered nothing. */
    public static final long NO_SOCKET = 0;
}
