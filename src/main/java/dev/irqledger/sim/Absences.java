package dev.irqledger.sim;

/** The times at which a reader is blocked on something other than its sockets: a lock, a disk, a collection. */
public interface Absences {
    /** Returns when the reader is back, or {@code nowNs} if it is not away. Times never go back. */
    long backAtNs(long nowNs, boolean afterDatagram);
}
