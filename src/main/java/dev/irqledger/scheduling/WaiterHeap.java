package dev.irqledger.scheduling;

import java.util.Arrays;

/**
 * The tasks that wait for one device, highest priority first. A waiter knows its place in the heap,
 * so that leaving takes logarithmic time, which {@link java.util.PriorityQueue} does not offer.
 */
public final class WaiterHeap {
    private Waiter[] heap = new Waiter[4];
    private int size;

    /** Makes a heap with no waiter. */
    public WaiterHeap() {}

    /** One task's request to one device. It can be registered and withdrawn any number of times. */
    public static final class Waiter {
        private static final int ABSENT = -1;

        private final Priority priority;
        private final int rank;
        private int place = ABSENT;

        /** Makes a request that is not yet registered. A task whose priority changes makes a new one. */
        public Waiter(Priority priority) {
            this.priority = priority;
            this.rank = priority.rank();
        }
    }

    /** Adds a waiter, unless it is there already. */
    public void register(Waiter waiter) {
        if (waiter.place != Waiter.ABSENT) {
            return;
        }
        if (size == heap.length) {
            heap = Arrays.copyOf(heap, 2 * size);
        }
        put(waiter, rise(waiter, size++));
    }

    /** Removes a waiter, if it is there. */
    public void withdraw(Waiter waiter) {
        int hole = waiter.place;
        if (hole == Waiter.ABSENT) {
            return;
        }
        waiter.place = Waiter.ABSENT;
        if (hole != --size) {
            Waiter last = heap[size];
            put(last, sink(last, rise(last, hole)));
        }
    }

    /**
     * Returns the highest priority among the waiters, or {@link Priority#IDLE} if there is none: work
     * that nobody waits for delays nobody, and runs when a waiter comes or the CPU has nothing else to do.
     */
    public Priority highest() {
        return size == 0 ? Priority.IDLE : heap[0].priority;
    }

    private int rise(Waiter waiter, int from) {
        int hole = from;
        while (hole > 0 && heap[(hole - 1) / 2].rank < waiter.rank) {
            put(heap[(hole - 1) / 2], hole);
            hole = (hole - 1) / 2;
        }
        return hole;
    }

    private int sink(Waiter waiter, int from) {
        int hole = from;
        for (int child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
            if (child + 1 < size && heap[child + 1].rank > heap[child].rank) {
                child++;
            }
            if (heap[child].rank <= waiter.rank) {
                break;
            }
            put(heap[child], hole);
            hole = child;
        }
        return hole;
    }

    private void put(Waiter waiter, int place) {
        heap[place] = waiter;
        waiter.place = place;
    }
}
