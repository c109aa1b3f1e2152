package dev.irqledger.sim;

import dev.irqledger.scheduling.Priority;

/** Linux 6.5 and later: rounds also stop after 2 ms or for a reschedule, and run time is exact, interrupts included. */
class LinuxPolicy implements KernelPolicy {
    private static final long MAX_SOFTIRQ_TIME_NS = 2_000_000;

    @Override
    public BottomHalves bottomHalves(Machine machine, Cpu cpu, RxQueue[] queues) {
        return new Softirq(
                machine, cpu, queues, new Softirq.Rules(Priority.NORMAL, MAX_SOFTIRQ_TIME_NS, true, waitsForDaemon()));
    }

    boolean waitsForDaemon() {
        return false;
    }

    @Override
    public long chargedNs(Task task, long tickNs) {
        return task.ownNs + task.paidNs;
    }
}
