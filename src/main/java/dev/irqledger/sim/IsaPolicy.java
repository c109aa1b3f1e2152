package dev.irqledger.sim;

/** Interrupt scheduling with IA: a bottom half competes at its predicted owner's priority, and there is no ksoftirqd. */
final class IsaPolicy extends IaPolicy {
    @Override
    public BottomHalves bottomHalves(Machine machine, Cpu cpu, RxQueue[] queues) {
        return new OwnerScheduling(machine.scheduler, cpu);
    }

    @Override
    public boolean tracksWaiters() {
        return true;
    }
}
