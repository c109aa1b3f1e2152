package dev.irqledger.enforce;

import dev.irqledger.host.control.SchedulingClass;
import dev.irqledger.scheduling.Priority;
import dev.irqledger.scheduling.WaiterHeap;
import java.util.List;

/** Carries priorities from the kernel to the scheduling classes, and their decision back. */
public final class Priorities {
    private Priorities() {}

    static Priority of(SchedulingClass thread) {
        return switch (thread.policy()) {
            case SchedulingClass.FIFO -> Priority.fifo(thread.realTimePriority());
            case SchedulingClass.ROUND_ROBIN -> Priority.roundRobin(thread.realTimePriority());
            case SchedulingClass.DEADLINE -> Priority.fifo(99);
            case SchedulingClass.IDLE -> Priority.nice(19);
            default -> Priority.nice(thread.nice());
        };
    }

    /** The priority of the bottom half that serves these readers. */
    static Priority ofBottomHalf(List<Reader> readers) {
        WaiterHeap waiters = new WaiterHeap();
        readers.forEach(reader -> waiters.register(new WaiterHeap.Waiter(reader.priority())));
        Priority highest = waiters.highest();
        if (highest.realTime()) {
            // Under a flood a FIFO thread would never let a reader of its own level have the CPU.
            return Priority.roundRobin(highest.level());
        }
        // The device carries other traffic too, which must not starve for want of a reader in this process.
        return highest.above(Priority.IDLE) ? highest : Priority.NORMAL;
    }

    public static SchedulingClass forKernel(Priority priority) {
        return switch (priority.kind()) {
            case FIFO -> SchedulingClass.fifo(priority.level());
            case RR -> new SchedulingClass(SchedulingClass.ROUND_ROBIN, priority.level(), 0);
            case IDLE -> new SchedulingClass(SchedulingClass.IDLE, 0, 0);
            case NORMAL -> SchedulingClass.normal(priority.level());
        };
    }
}
