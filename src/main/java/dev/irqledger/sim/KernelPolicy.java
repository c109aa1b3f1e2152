package dev.irqledger.sim;

/** What a kernel can do differently: where bottom halves run, and who is charged. {@link Policy} lists them. */
interface KernelPolicy {
    /** Makes the part that runs the bottom halves of one CPU's queues. */
    BottomHalves bottomHalves(Machine machine, Cpu cpu, RxQueue[] queues);

    /** Returns the CPU time that this kernel has charged a task. */
    long chargedNs(Task task, long tickNs);

    /** Returns whether IA settles the running task's account at each tick. */
    default boolean settlesInterrupts() {
        return false;
    }

    /** Returns whether readers register with their devices, as ISA needs. */
    default boolean tracksWaiters() {
        return false;
    }
}
