package dev.irqledger.sim;

import dev.irqledger.scheduling.Priority;

/** The paper's baseline: ten rounds whatever they take, ksoftirqd at nice 19, and a whole tick to whoever a tick finds. */
class Linux26Policy implements KernelPolicy {
    private static final Softirq.Rules RULES = new Softirq.Rules(Priority.nice(19), Simulation.NEVER, false, false);

    @Override
    public BottomHalves bottomHalves(Machine machine, Cpu cpu, RxQueue[] queues) {
        return new Softirq(machine, cpu, queues, RULES);
    }

    @Override
    public long chargedNs(Task task, long tickNs) {
        return task.ticks * tickNs;
    }
}
