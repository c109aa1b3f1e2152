package dev.irqledger.sim;

import dev.irqledger.accounting.InterruptAccount;
import dev.irqledger.scheduling.Priority;
import java.util.BitSet;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A task in a run: its place in the scheduler's order, its timeslice and its books. */
final class Task {
    private static final long ROUND_ROBIN_SLICE_NS = 100_000_000;
    // As in the O(1) scheduler, a task that sleeps stands ten nice levels above one that does not.
    private static final int SLEEPER_BONUS = 10;
    private static final int REAL_TIME_ORDER = 1000;
    private static final int EXPIRED_ORDER = 1;

    final String name;
    final Priority priority;
    final int rank;
    final boolean realTime;
    final BitSet allowed;
    final boolean pinned;
    final InterruptAccount account = new InterruptAccount();
    private final Scheduler scheduler;
    private final long fullSliceNs;

    @Nullable
    Reader reader;

    @Nullable
    JobRunner jobs;

    @Nullable
    Outbox outbox;

    /** A kernel thread's next piece of work; false when it has none. */
    @Nullable
    BooleanSupplier chore;

    /** The CPU that it runs on, or last ran on. */
    Cpu cpu;

    boolean onCpu;
    boolean runnable;

    /** What is left of a context switch or of the work on a datagram. */
    long stepNs;

    /** The higher order runs first; between equals, the lower turn. */
    int order;

    long turn;
    private long sliceNs;
    private long roundsAtSleep;
    private boolean sleeper = true;

    long ticks;
    long ownNs;
    long paidNs;

    Task(String name, Priority priority, BitSet allowed, Machine machine) {
        this.name = name;
        this.priority = priority;
        this.allowed = allowed;
        rank = priority.rank();
        realTime = priority.realTime();
        pinned = allowed.cardinality() == 1;
        cpu = machine.cpus[allowed.nextSetBit(0)];
        scheduler = machine.scheduler;
        // The O(1) scheduler's scale: a twentieth of the timeslice at nice 19, eight times it at nice -20.
        long scaledNs = machine.workload.timesliceNs * Math.max(1, rank) * (rank > 20 ? 4 : 1) / 20;
        fullSliceNs = realTime ? ROUND_ROBIN_SLICE_NS : Math.max(1, scaledNs);
        sliceNs = fullSliceNs;
    }

    void wake(long nowNs) {
        if (!runnable) {
            runnable = true;
            sleeper = true;
            long missedRounds = cpu.rounds - roundsAtSleep;
            if (missedRounds > 0 && sliceNs < fullSliceNs) {
                sliceNs = Math.min(fullSliceNs, sliceNs + Math.min(missedRounds, roundsToRefill() + 1) * fullSliceNs);
            }
            reorder();
            scheduler.admit(this, nowNs);
        }
        if (onCpu) {
            cpu.poke(nowNs);
        }
    }

    void sleep() {
        runnable = false;
        roundsAtSleep = cpu.rounds;
    }

    /** Takes time from the timeslice, or gives it back. Returns whether the task has lost its turn. */
    boolean spend(long ns) {
        if (priority.kind() == Priority.Kind.FIFO) {
            return false;
        }
        sliceNs -= ns;
        boolean expired = sliceNs <= 0;
        if (expired) {
            sleeper = false;
            sliceNs = realTime ? fullSliceNs : sliceNs;
        }
        reorder();
        return expired;
    }

    boolean expired() {
        return order == EXPIRED_ORDER;
    }

    /** An overdrawn timeslice is carried over, which is how IA's correction reaches the schedule. */
    long roundsToRefill() {
        return Math.max(0, -sliceNs) / fullSliceNs + 1;
    }

    void refill(long rounds) {
        sliceNs += rounds * fullSliceNs;
        reorder();
    }

    private void reorder() {
        if (realTime) {
            order = REAL_TIME_ORDER + rank;
        } else {
            order = sliceNs <= 0 ? EXPIRED_ORDER : EXPIRED_ORDER + 1 + rank + (sleeper ? SLEEPER_BONUS : 0);
        }
    }

    /**
     * Returns the priority that a bottom half must beat under ISA. A normal task that has computed for a whole
     * timeslice yields to any waiter; otherwise it would starve readers at its own nice value for ever.
     */
    Priority standing() {
        boolean cpuBound = !realTime && !sleeper && (reader == null || !reader.ready());
        return cpuBound ? Priority.IDLE : priority;
    }

    boolean before(Task other) {
        return order > other.order || (order == other.order && turn < other.turn);
    }
}
