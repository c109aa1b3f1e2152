package dev.irqledger.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads on a second thread while the listener works on the caller's, which nearly halves the time for a long trace.
 * The listener gets the same calls in the same order, and the reader's failure comes after all that went before it.
 */
final class ReadAhead implements TraceListener {
    /** Enough to make a handover rare, and little enough to stay in the CPU's cache. */
    private static final int ROWS_IN_A_BATCH = 4096;

    /** A line that holds text can take as much memory as this many rows. */
    private static final int ROWS_FOR_TEXT = 64;

    private final BlockingQueue<Batch> batches = new ArrayBlockingQueue<>(2);
    private List<Consumer<TraceListener>> calls = new ArrayList<>();
    private int rows;

    private record Batch(
            List<Consumer<TraceListener>> calls,
            boolean last,
            @Nullable Throwable failure) {}

    private ReadAhead() {}

    static void run(Consumer<TraceListener> reader, TraceListener listener) {
        ReadAhead ahead = new ReadAhead();
        Thread thread = new Thread(() -> ahead.read(reader), "trace-reader");
        thread.setDaemon(true);
        thread.start();
        try {
            ahead.deliver(listener);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted while reading a trace");
        } finally {
            thread.interrupt();
        }
    }

    private void deliver(TraceListener listener) throws InterruptedException {
        Batch batch;
        do {
            batch = batches.take();
            batch.calls().forEach(call -> call.accept(listener));
        } while (!batch.last());
        if (batch.failure() instanceof RuntimeException e) {
            throw e;
        } else if (batch.failure() instanceof Error e) {
            throw e;
        }
    }

    private void read(Consumer<TraceListener> reader) {
        Throwable failure = null;
        try {
            reader.accept(this);
        } catch (RuntimeException | Error e) {
            failure = e;
        }
        handOver(true, failure);
    }

    /** Returns false if the listener has given up. */
    private boolean handOver(boolean last, @Nullable Throwable failure) {
        try {
            batches.put(new Batch(calls, last, failure));
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    private void add(int weight, Consumer<TraceListener> call) {
        calls.add(call);
        rows += weight;
        if (rows >= ROWS_IN_A_BATCH) {
            if (!handOver(false, null)) {
                throw new CancellationException();
            }
            calls = new ArrayList<>();
            rows = 0;
        }
    }

    @Override
    public void header(Header header) {
        add(ROWS_FOR_TEXT, listener -> listener.header(header));
    }

    @Override
    public void thread(ThreadInfo thread) {
        add(ROWS_FOR_TEXT, listener -> listener.thread(thread));
    }

    @Override
    public void socket(SocketInfo socket) {
        add(ROWS_FOR_TEXT, listener -> listener.socket(socket));
    }

    @Override
    public void sample(Sample sample) {
        add(sample.rows(), listener -> listener.sample(sample));
    }

    @Override
    public void warning(String message) {
        add(ROWS_FOR_TEXT, listener -> listener.warning(message));
    }
}
