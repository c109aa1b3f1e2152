package dev.irqledger.sim;

/** What a CPU is doing. Each can interrupt those after it. */
public enum Activity {
    TIMER,
    TOP_HALF,
    BOTTOM_HALF,
    TASK,
    IDLE
}
