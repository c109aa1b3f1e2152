package dev.irqledger.agent.lifecycle;

import dev.irqledger.agent.bridge.Bridge;
import dev.irqledger.agent.counters.CountersWriter;
import dev.irqledger.agent.hooks.HookTransformer;
import dev.irqledger.agent.tally.Tally;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** The hooks, their counters and the one thread that looks after them, from start to stop. */
final class Observation {
    private static final long SWEEP_INTERVAL_NS = 250_000_000;

    /** Looking through all threads costs far more than the rest of a sweep. */
    private static final int SWEEPS_PER_THREAD_SEARCH = 8;

    private final CountersWriter writer;
    private final Tally tally;
    private final HookTransformer hooks;
    private volatile boolean stopped;

    Observation(Instrumentation instrumentation, boolean attached, Consumer<String> warnings) throws IOException {
        writer = new CountersWriter(attached, System::nanoTime);
        tally = new Tally(writer);
        hooks = new HookTransformer(instrumentation, warnings);
    }

    /** Starts counting. The chore runs on the agent's own thread, at once and then before every sweep. */
    void start(Runnable chore) throws IOException {
        // The kernel calls the main thread "java".
        tally.introduceCurrentThread();
        Bridge.install(tally);
        hooks.install();
        // In the root group and with nothing inherited, it keeps none of the application's objects alive.
        ThreadGroup group = Thread.currentThread().getThreadGroup();
        while (group.getParent() != null) {
            group = group.getParent();
        }
        Thread thread = new Thread(group, () -> lookAfter(chore), "irqledger-agent", 0, false);
        thread.setContextClassLoader(null);
        thread.setDaemon(true);
        thread.start();
    }

    /** Brings the names and the overflow count up to date. */
    void sweep() {
        quietly(tally::sweep);
        quietly(tally::introduceOtherThreads);
    }

    void stop() {
        stopped = true;
        Bridge.install(null);
        hooks.remove();
        sweep();
        tally.release();
        try {
            writer.close();
        } catch (IOException ignored) {
            // The descriptor is released even so.
        }
    }

    private void lookAfter(Runnable chore) {
        for (long sweeps = 0; !stopped; sweeps++) {
            quietly(chore);
            LockSupport.parkNanos(SWEEP_INTERVAL_NS);
            // An application that interrupts every thread must not turn this wait into a spin.
            Thread.interrupted();
            quietly(tally::sweep);
            if (sweeps % SWEEPS_PER_THREAD_SEARCH == 0) {
                quietly(tally::introduceOtherThreads);
            }
        }
    }

    private static void quietly(Runnable task) {
        try {
            task.run();
        } catch (Throwable ignored) {
            // It would reach the application's handler of uncaught exceptions. The next sweep tries again.
        }
    }
}
