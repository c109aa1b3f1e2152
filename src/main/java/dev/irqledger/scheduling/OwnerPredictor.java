package dev.irqledger.scheduling;

/** Guesses whom a pending bottom half will serve. The real owner is known only once the bottom half has run. */
public interface OwnerPredictor {
    /**
     * Returns the priority that the bottom half takes.
     *
     * @param waiters the device's waiters
     * @param truth the highest priority among the owners of the pending packets, which only an oracle may look at
     */
    Priority predict(WaiterHeap waiters, Priority truth);

    /** Learns the priority of the task that a packet turned out to be for. */
    default void observe(Priority owner) {}
}
