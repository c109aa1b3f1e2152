package dev.irqledger.sim;

import org.jspecify.annotations.Nullable;

/** Is told the schedule as it unfolds. The spans of one CPU come in order and leave no gap. */
public interface ScheduleListener {
    /** {@code task} is the one on the CPU, which an interrupt does not change; null when there is none. */
    void span(int cpu, long startNs, long endNs, Activity activity, @Nullable String task);
}
