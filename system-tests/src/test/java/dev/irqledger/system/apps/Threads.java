package dev.irqledger.system.apps;

import java.util.concurrent.FutureTask;

/** Runs steps on threads of their own, whose names then say in the books which path a datagram took. */
final class Threads {
    interface Step {
        void run() throws Exception;
    }

    private Threads() {}

    static FutureTask<Void> task(Step step) {
        return new FutureTask<>(() -> {
            step.run();
            return null;
        });
    }

    static FutureTask<Void> start(String name, Step step) {
        FutureTask<Void> task = task(step);
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        thread.start();
        return task;
    }

    static void run(String name, Step step) throws Exception {
        start(name, step).get();
    }
}
