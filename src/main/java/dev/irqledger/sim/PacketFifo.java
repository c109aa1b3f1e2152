package dev.irqledger.sim;

/** A bounded queue of packets, each one {@code long}. It takes memory only for as many as it has had to hold. */
final class PacketFifo {
    private final int capacity;
    private long[] slots = new long[16];
    private int head;
    private int size;

    PacketFifo(int capacity) {
        this.capacity = capacity;
    }

    /** Returns false, and keeps nothing, when the queue is full. */
    boolean offer(long packet) {
        if (size == capacity) {
            return false;
        }
        if (size == slots.length) {
            grow();
        }
        slots[(head + size++) & (slots.length - 1)] = packet;
        return true;
    }

    long peek(int place) {
        return slots[(head + place) & (slots.length - 1)];
    }

    long take() {
        long packet = slots[head];
        head = (head + 1) & (slots.length - 1);
        size--;
        return packet;
    }

    int size() {
        return size;
    }

    private void grow() {
        long[] larger = new long[2 * size];
        System.arraycopy(slots, head, larger, 0, size - head);
        System.arraycopy(slots, 0, larger, size - head, head);
        slots = larger;
        head = 0;
    }
}
