package dev.irqledger.host.ebpf;

import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Reads the memory laid out in {@code tables.h}, with no system call. A table that a CPU is still filling is read by
 * difference; only one that it has left is emptied, so no update is ever lost to a race.
 */
final class WorkTables {
    static final int CPU_BYTES = 128;
    static final int SLOT_BYTES = 64;

    // struct cpu
    private static final int WANTED_TABLE = 0;
    private static final int TABLE = 4;
    private static final int FIRST_TAKEN = 8;
    private static final int LOST_NS = 16;
    private static final int THREADED_POLLS = 24;

    // struct slot, whose six counters follow each other
    private static final int INODE = 0;
    private static final int PAYER = 4;
    private static final int NEXT_TAKEN = 10;
    private static final int COUNTERS = 16;
    private static final int COUNTER_COUNT = 6;

    /** Runs and interrupts are kept in these fractions. */
    private static final long WHOLE = 65_536;

    private final ByteBuffer cpus;
    private final ByteBuffer slots;
    private final int cpuCount;
    private final int tableSlots;
    private final long[][] reported;
    private final long[] gained = new long[COUNTER_COUNT];
    private final long[] fractions;
    private long reportedLostNs;

    WorkTables(ByteBuffer cpus, ByteBuffer slots) {
        this.cpus = cpus;
        this.slots = slots;
        cpuCount = cpus.capacity() / CPU_BYTES;
        tableSlots = slots.capacity() / SLOT_BYTES / cpuCount / 2;
        reported = new long[cpuCount * 2][];
        fractions = new long[cpuCount * 2];
    }

    /** Returns the time that found no room since the last call. */
    long drain(Consumer<KernelWork> sink) {
        for (int cpu = 0; cpu < cpuCount; cpu++) {
            int wanted = cpus.getInt(cpu * CPU_BYTES + WANTED_TABLE);
            boolean movedOn = cpus.getInt(cpu * CPU_BYTES + TABLE) == wanted;
            VarHandle.acquireFence();
            read(cpu, 1 - wanted, movedOn, sink);
            read(cpu, wanted, false, sink);
            if (movedOn) {
                cpus.putInt(cpu * CPU_BYTES + FIRST_TAKEN + Integer.BYTES * (1 - wanted), 0);
                VarHandle.releaseFence();
                cpus.putInt(cpu * CPU_BYTES + WANTED_TABLE, 1 - wanted);
            }
        }
        long lostNs = sum(LOST_NS) - reportedLostNs;
        reportedLostNs += lostNs;
        return lostNs;
    }

    boolean sawThreadedPoll() {
        return sum(THREADED_POLLS) > 0;
    }

    private long sum(int field) {
        long sum = 0;
        for (int cpu = 0; cpu < cpuCount; cpu++) {
            sum += cpus.getLong(cpu * CPU_BYTES + field);
        }
        return sum;
    }

    private void read(int cpu, int half, boolean empty, Consumer<KernelWork> sink) {
        int table = cpu * 2 + half;
        int number = cpus.getInt(cpu * CPU_BYTES + FIRST_TAKEN + Integer.BYTES * half);
        VarHandle.acquireFence();
        if (number != 0 && reported[table] == null) {
            reported[table] = new long[tableSlots * COUNTER_COUNT];
        }
        while (number != 0) {
            int slot = (table * tableSlots + number - 1) * SLOT_BYTES;
            int seen = (number - 1) * COUNTER_COUNT;
            if (takeGains(slot, reported[table], seen)) {
                sink.accept(work(cpu, slot));
            }
            number = slots.getShort(slot + NEXT_TAKEN);
            if (empty) {
                Arrays.fill(reported[table], seen, seen + COUNTER_COUNT, 0);
                for (int at = 0; at < SLOT_BYTES; at += Long.BYTES) {
                    slots.putLong(slot + at, 0);
                }
            }
        }
    }

    private boolean takeGains(int slot, long[] before, int seen) {
        boolean any = false;
        for (int i = 0; i < COUNTER_COUNT; i++) {
            gained[i] = slots.getLong(slot + COUNTERS + i * Long.BYTES) - before[seen + i];
            before[seen + i] += gained[i];
            any |= gained[i] != 0;
        }
        return any;
    }

    private KernelWork work(int cpu, int slot) {
        return new KernelWork(
                cpu,
                slots.getInt(slot + PAYER),
                Integer.toUnsignedLong(slots.getInt(slot + INODE)),
                gained[0],
                gained[1],
                wholes(cpu * 2, gained[2]),
                wholes(cpu * 2 + 1, gained[3]),
                gained[4],
                gained[5]);
    }

    /** Carries the fraction to the CPU's next item, so that its total is not rounded away. */
    private long wholes(int carry, long amount) {
        long sum = fractions[carry] + amount;
        fractions[carry] = sum % WHOLE;
        return sum / WHOLE;
    }
}
