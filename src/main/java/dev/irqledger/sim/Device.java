package dev.irqledger.sim;

import dev.irqledger.scheduling.WaiterHeap;
import dev.irqledger.scheduling.WaiterHeap.Waiter;

/** A device in a run: its receive queues and, under ISA, the tasks that wait for it. */
final class Device {
    final WaiterHeap waiters;
    final RxQueue[] queues;

    Device(WaiterHeap waiters, RxQueue[] queues) {
        this.waiters = waiters;
        this.queues = queues;
    }

    /** A new waiter can lift a pending bottom half on any CPU, so each of those decides again. */
    void register(Waiter waiter, long nowNs) {
        waiters.register(waiter);
        for (RxQueue queue : queues) {
            if (queue.scheduled) {
                queue.cpu.poke(nowNs);
            }
        }
    }
}
