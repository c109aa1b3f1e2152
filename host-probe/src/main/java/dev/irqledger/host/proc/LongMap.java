package dev.irqledger.host.proc;

import java.util.Arrays;

/** An open-addressing map from any long to a non-negative long, which allocates only to grow. */
final class LongMap {
    static final long ABSENT = -1;

    private long[] keys = new long[64];
    private long[] values = absent(64);
    private int size;

    long get(long key) {
        return values[slot(key)];
    }

    void put(long key, long value) {
        int slot = slot(key);
        if (values[slot] == ABSENT) {
            size++;
        }
        keys[slot] = key;
        values[slot] = value;
        if (size * 2 > keys.length) {
            grow();
        }
    }

    int size() {
        return size;
    }

    void clear() {
        Arrays.fill(values, ABSENT);
        size = 0;
    }

    private int slot(long key) {
        int mask = keys.length - 1;
        int slot = (int) ((key * 0x9e3779b97f4a7c15L) >>> 33) & mask;
        while (values[slot] != ABSENT && keys[slot] != key) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private void grow() {
        long[] oldKeys = keys;
        long[] oldValues = values;
        keys = new long[oldKeys.length * 2];
        values = absent(keys.length);
        size = 0;
        for (int i = 0; i < oldKeys.length; i++) {
            if (oldValues[i] != ABSENT) {
                put(oldKeys[i], oldValues[i]);
            }
        }
    }

    private static long[] absent(int length) {
        long[] array = new long[length];
        Arrays.fill(array, ABSENT);
        return array;
    }
}
