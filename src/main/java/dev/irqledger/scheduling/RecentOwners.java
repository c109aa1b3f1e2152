package dev.irqledger.scheduling;

/**
 * Predicts the highest priority among the owners of recent packets, so that a waiter whose packets are
 * rare does not lend its priority to a flood. It never predicts more than the highest waiter has.
 */
final class RecentOwners implements OwnerPredictor {
    /** An owner is remembered for one to two windows of this many packets. */
    static final int WINDOW = 32;

    private Priority thisWindow = Priority.IDLE;
    // Until it has seen a window of packets, it agrees with the paper's predictor.
    private Priority lastWindow = Priority.fifo(99);
    private int seen;

    @Override
    public Priority predict(WaiterHeap waiters, Priority truth) {
        Priority recent = thisWindow.above(lastWindow) ? thisWindow : lastWindow;
        Priority waiting = waiters.highest();
        // After a window of packets for closed ports, any waiter is a better guess than nobody.
        return recent.above(Priority.IDLE) && waiting.above(recent) ? recent : waiting;
    }

    @Override
    public void observe(Priority owner) {
        if (owner.above(thisWindow)) {
            thisWindow = owner;
        }
        if (++seen == WINDOW) {
            lastWindow = thisWindow;
            thisWindow = Priority.IDLE;
            seen = 0;
        }
    }
}
