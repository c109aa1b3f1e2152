package dev.irqledger.record;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** While open, makes SIGINT, SIGTERM and SIGHUP wait for the guarded work, so that it can end in good order. */
public final class SignalGuard implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final CompletableFuture<Boolean> done = new CompletableFuture<>();

    /** On a signal, gives the work {@code grace} to end by itself, then calls {@code stop} and waits a little more. */
    public SignalGuard(Duration grace, Runnable stop) {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> onSignal(grace, stop), "signal-guard"));
    }

    private void onSignal(Duration grace, Runnable stop) {
        if (!doneWithin(grace)) {
            stop.run();
            doneWithin(PATIENCE);
        }
    }

    private boolean doneWithin(Duration time) {
        return done.copy()
                .completeOnTimeout(false, time.toNanos(), TimeUnit.NANOSECONDS)
                .join();
    }

    @Override
    public void close() {
        done.complete(true);
    }
}
