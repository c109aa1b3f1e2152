package dev.irqledger.sim;

/** Today's Linux with threaded NAPI: the bottom half is a thread with a fixed priority, and is charged itself. */
final class ThreadedPolicy extends LinuxPolicy {
    @Override
    public BottomHalves bottomHalves(Machine machine, Cpu cpu, RxQueue[] queues) {
        return new NapiThreads(machine, cpu, queues);
    }
}
