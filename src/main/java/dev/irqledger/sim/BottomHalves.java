package dev.irqledger.sim;

import org.jspecify.annotations.Nullable;

/** One CPU's way of choosing when, and in whose time, its pending bottom halves run. */
interface BottomHalves {
    /** For a CPU that takes no receive interrupts. */
    BottomHalves NONE = nowNs -> null;

    /** Returns the queue to poll now, in the context of whichever task is on the CPU, or null to let tasks run. */
    @Nullable
    RxQueue next(long nowNs);

    /** A top half has made a queue's bottom half pending. */
    default void raise(RxQueue queue, long nowNs) {}

    /** {@code irq_exit}, after a top half or a tick. */
    default void interruptEnded() {}

    /** A poll has ended. The queue is still {@link RxQueue#scheduled} if it needs another. */
    default void polled(RxQueue queue, int packets) {}
}
