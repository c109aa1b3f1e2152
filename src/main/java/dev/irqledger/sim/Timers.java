package dev.irqledger.sim;

import java.util.function.LongConsumer;

/** One-shot alarms: the tick, delayed interrupts and job releases. Of two due at once, the one added first rings first. */
final class Timers {
    private final Calendar calendar;
    private final LongConsumer[] actions;
    private int count;

    Timers(int capacity) {
        calendar = new Calendar(capacity);
        actions = new LongConsumer[capacity];
    }

    /** Returns the number of a new alarm, whose action is given the time. */
    int add(LongConsumer action) {
        actions[count] = action;
        return count++;
    }

    void set(int timer, long ns) {
        calendar.set(timer, ns);
    }

    long earliestNs() {
        return calendar.earliestNs();
    }

    void ring(long nowNs) {
        int timer = calendar.earliest();
        calendar.set(timer, Simulation.NEVER);
        actions[timer].accept(nowNs);
    }
}
