package dev.irqledger.sim;

/** Linux 2.6 with interrupt accounting: the same bottom halves, but their ticks move to the packets' owners. */
class IaPolicy extends Linux26Policy {
    @Override
    public boolean settlesInterrupts() {
        return true;
    }

    @Override
    public long chargedNs(Task task, long tickNs) {
        return Math.max(0, task.ticks + task.account.movedTicks()) * tickNs;
    }
}
