package dev.irqledger.sim;

/** CONFIG_IRQ_TIME_ACCOUNTING: an interrupted task is delayed but not charged. ksoftirqd is still charged for its work. */
final class IrqTimePolicy extends LinuxPolicy {
    @Override
    public long chargedNs(Task task, long tickNs) {
        return task.chore == null ? task.ownNs : super.chargedNs(task, tickNs);
    }
}
