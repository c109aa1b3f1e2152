package dev.irqledger.sim;

import dev.irqledger.scheduling.Priority;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * ISA on one CPU. A pending bottom half takes its predicted owner's priority, and runs only if that is strictly above
 * the task's that would run instead. The CPU asks after each top half and at every scheduling decision.
 */
final class OwnerScheduling implements BottomHalves {
    private final List<RxQueue> pending = new ArrayList<>();
    private final Scheduler scheduler;
    private final Cpu cpu;

    OwnerScheduling(Scheduler scheduler, Cpu cpu) {
        this.scheduler = scheduler;
        this.cpu = cpu;
    }

    @Override
    public void raise(RxQueue queue, long nowNs) {
        pending.add(queue);
    }

    @Override
    public @Nullable RxQueue next(long nowNs) {
        if (pending.isEmpty()) {
            return null;
        }
        int first = 0;
        Priority highest = pending.get(0).predictOwner();
        for (int i = 1; i < pending.size(); i++) {
            Priority predicted = pending.get(i).predictOwner();
            if (predicted.above(highest)) {
                first = i;
                highest = predicted;
            }
        }
        Task rival = cpu.rescheduleDue ? scheduler.best(cpu) : cpu.current;
        if (rival != null && !highest.above(rival.standing())) {
            return null;
        }
        RxQueue queue = pending.remove(first);
        if (queue.size() > 0 && highest.rank() != queue.ownerRank) {
            cpu.poll.mispredicted++;
        }
        return queue;
    }

    @Override
    public void polled(RxQueue queue, int packets) {
        if (queue.scheduled) {
            pending.add(queue);
        }
    }
}
