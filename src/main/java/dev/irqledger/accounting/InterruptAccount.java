package dev.irqledger.accounting;

/** One task's account under IA: {@code x}, the interrupts handled for it that it has not yet been charged for. */
public final class InterruptAccount {
    private long unsettled;
    private long movedTicks;

    /** Opens an account that owes nothing. */
    public InterruptAccount() {}

    /** {@code x} goes up by one for each of the task's packets, whether or not the task is running. */
    public void caused(long packets) {
        unsettled += packets;
    }

    /**
     * Settles the account at a tick that found the task running. One call may stand for several such
     * ticks, with their interrupts added up; a task that no tick found running must not settle.
     *
     * @param handled {@code m}, the interrupts handled in the tick, whoever they were for
     * @param perTick {@code N}
     * @return the ticks to add to the task's system time and to take from its timeslice; negative for a refund
     */
    public long settle(long handled, InterruptsPerTick perTick) {
        long n = perTick.value();
        unsettled -= handled;
        // "While |x| >= N: move s ticks and take s * N from x", with s the sign of x, is a division
        // that rounds towards zero.
        long ticks = unsettled / n;
        unsettled -= ticks * n;
        movedTicks += ticks;
        return ticks;
    }

    /** Returns {@code x}: positive when the task owes for interrupts, negative when it is owed. */
    public long unsettled() {
        return unsettled;
    }

    /** Returns the sum of all that {@link #settle} has returned. */
    public long movedTicks() {
        return movedTicks;
    }
}
