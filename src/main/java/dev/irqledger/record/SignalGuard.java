package dev.irqledger.record;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * While open, turns SIGINT, SIGTERM and SIGHUP into a request to stop: the guarded work ends in good order, and the
 * process exits with the work's own status.
 */
public final class SignalGuard implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final CompletableFuture<Integer> STATUS = new CompletableFuture<>();

    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
    private final CompletableFuture<Boolean> stopping = new CompletableFuture<>();

    /** On a signal, gives the work {@code grace} to end by itself, then stops it and waits a little more. */
    public SignalGuard(Duration grace) {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> onShutdown(grace), "signal-guard"));
    }

    public SignalGuard(Duration grace, Runnable stop) {
        this(grace);
        stopWith(stop);
    }

    /** Says how to stop the work. If that is due already, it is done at once. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public void stopWith(Runnable stop) {
        stopping.thenRun(stop);
    }

    /** Ends the process. After a signal {@link System#exit} never returns, and the guard passes the status on. */
    public static void exit(int status) {
        STATUS.complete(status);
        System.exit(status);
    }

    private void onShutdown(Duration grace) {
        if (closed.isDone()) {
            return;
        }
        if (!within(grace, closed, false)) {
            stopping.complete(true);
        }
        Runtime.getRuntime().halt(within(PATIENCE, STATUS, 1));
    }

    private static <T> T within(Duration time, CompletableFuture<T> result, T otherwise) {
        return result.copy()
                .completeOnTimeout(otherwise, time.toNanos(), TimeUnit.NANOSECONDS)
                .join();
    }

    @Override
    public void close() {
        closed.complete(true);
    }
}
