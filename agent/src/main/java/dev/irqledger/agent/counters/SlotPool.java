package dev.irqledger.agent.counters;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.LongSupplier;

/**
 * Hands out a table's slots. Readers cannot say what they have seen, so a released slot rests long enough for them to
 * read its last values, and is taken sooner only when the table is full.
 */
final class SlotPool {
    static final long REST_NS = 10_000_000_000L;

    private record Released(int slot, long atNs) {}

    private final int capacity;
    private final LongSupplier clockNs;
    private final Queue<Released> released = new ArrayDeque<>();
    private int used;

    SlotPool(int capacity, LongSupplier clockNs) {
        this.capacity = capacity;
        this.clockNs = clockNs;
    }

    /** A free slot, or {@link CountersWriter#NO_SLOT}. */
    int claim() {
        Released oldest = released.peek();
        if (oldest != null && (used == capacity || clockNs.getAsLong() - oldest.atNs() >= REST_NS)) {
            return released.remove().slot();
        }
        return used < capacity ? used++ : CountersWriter.NO_SLOT;
    }

    void release(int slot) {
        if (slot != CountersWriter.NO_SLOT) {
            released.add(new Released(slot, clockNs.getAsLong()));
        }
    }

    /** How many slots have ever been handed out. */
    int used() {
        return used;
    }
}
