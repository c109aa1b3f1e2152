package dev.irqledger.host.proc;

/**
 * Turns cumulative counters into what each gained since the previous sample. A counter that the previous sample lacked,
 * as when a CPU or device has just appeared, gains nothing; nor does one that was reset or leapt beyond belief.
 */
final class CounterHistory {
    /** The unit of the times in {@code stat} files: USER_HZ is 100 whatever the kernel's own tick rate. */
    static final long USER_TICK_NS = 10_000_000;

    /** No single counter advances more often than this, on any hardware. */
    private static final long SHORTEST_EVENT_NS = 10;

    private static final long SECOND_NS = 1_000_000_000;
    private static final long WRAP = 1L << 32;

    private LongMap previous = new LongMap();
    private LongMap current = new LongMap();
    private long sampledAtNs;
    private long elapsedNs;

    void begin(long nowNs) {
        LongMap recycled = previous;
        previous = current;
        current = recycled;
        current.clear();
        elapsedNs = nowNs - sampledAtNs;
        sampledAtNs = nowNs;
    }

    /** The gain of an event counter, which may be 32 bits wide and wrap. */
    long events(long row, int column, long value) {
        if (value < 0) {
            return 0;
        }
        long key = key(row, column);
        long before = previous.get(key);
        current.put(key, value);
        if (before == LongMap.ABSENT) {
            return 0;
        }
        long ceiling = Math.max(elapsedNs, SECOND_NS) / SHORTEST_EVENT_NS;
        if (value >= before) {
            return value - before <= ceiling ? value - before : 0;
        }
        long wrapped = value + WRAP - before;
        return before < WRAP && wrapped <= Math.min(ceiling, WRAP / 4) ? wrapped : 0;
    }

    /** The gain, in nanoseconds, of one CPU's time in USER_HZ ticks. It cannot exceed the time that has passed. */
    long timeNs(long row, int column, long ticks) {
        if (ticks < 0) {
            return 0;
        }
        long key = key(row, column);
        long before = previous.get(key);
        long most = elapsedNs / USER_TICK_NS + 2;
        // Idle and iowait dip and recover. Keeping the high-water mark counts the recovery only once.
        boolean dipped = ticks < before && before - ticks <= most;
        current.put(key, dipped ? before : ticks);
        return before == LongMap.ABSENT || ticks < before ? 0 : Math.min(ticks - before, most) * USER_TICK_NS;
    }

    private static long key(long row, int column) {
        return row * 0x100000001b3L + column;
    }
}
