package dev.irqledger.host.ebpf;

/**
 * Receive work that the kernel did on one CPU, in one payer's time, for one socket.
 *
 * @param payer the id of one of the target's threads as this process sees it, or one of the constants
 * @param inode a UDP socket of any process, or 0 for all else: TCP, closed ports, forwarding, runs with no packet
 * @param interrupts NIC or steering interrupts that led to the runs, each of which also cost an entry and an exit
 */
public record KernelWork(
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
    public static final int KERNEL_THREAD = -1;
    public static final int OTHER_PROCESS = -2;
}
