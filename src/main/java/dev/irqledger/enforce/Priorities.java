package dev.irqledger.enforce;

import dev.irqledger.host.control.SchedulingClass;
import dev.irqledger.scheduling.Priority;
import dev.irqledger.scheduling.WaiterHeap;
import java.util.List;

/** Carries priorities from the kernel to the scheduling classes, and their decision back. */
final class Priorities {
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

    static SchedulingClass forKernel(Priority bottomHalf) {
        return bottomHalf.realTime()
                ? new SchedulingClass(SchedulingClass.ROUND_ROBIN, bottomHalf.level(), 0)
                : SchedulingClass.normal(bottomHalf.level());
    }
}
