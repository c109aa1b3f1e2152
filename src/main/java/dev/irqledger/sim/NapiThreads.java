package dev.irqledger.sim;

import org.jspecify.annotations.Nullable;

/** Threaded NAPI on one CPU: each queue has a thread that polls once each time the scheduler lets it. */
final class NapiThreads implements BottomHalves {
    private final Task[] threads;
    private @Nullable RxQueue due;

    NapiThreads(Machine machine, Cpu cpu, RxQueue[] queues) {
        threads = new Task[queues.length];
        for (int place = 0; place < queues.length; place++) {
            RxQueue queue = queues[place];
            String name = "napi/" + queue.spec.name + "-" + queue.number;
            threads[place] = machine.kernelThread(name, queue.spec.threadPriority, cpu, () -> offer(queue));
        }
    }

    private boolean offer(RxQueue queue) {
        due = queue.scheduled ? queue : null;
        return queue.scheduled;
    }

    @Override
    public void raise(RxQueue queue, long nowNs) {
        threads[queue.placeOnCpu].wake(nowNs);
    }

    @Override
    public @Nullable RxQueue next(long nowNs) {
        RxQueue queue = due;
        due = null;
        return queue;
    }
}
