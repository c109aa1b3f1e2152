package dev.irqledger.sim;

/** Some of one CPU's receive queues, first in, first out. It holds their numbers, which cost no write barrier. */
final class QueueLine {
    private final RxQueue[] queues;
    private final int[] places;
    private int head;
    private int tail;

    QueueLine(RxQueue[] queues) {
        this.queues = queues;
        places = new int[2 * Integer.highestOneBit(Math.max(1, queues.length))];
    }

    /** The queue must not be in the line already. */
    void add(RxQueue queue) {
        places[tail++ & (places.length - 1)] = queue.placeOnCpu;
    }

    boolean isEmpty() {
        return head == tail;
    }

    RxQueue first() {
        return queues[places[head & (places.length - 1)]];
    }

    RxQueue take() {
        return queues[places[head++ & (places.length - 1)]];
    }
}
