package dev.irqledger.enforce;

import dev.irqledger.host.control.NapiThreads;
import dev.irqledger.host.control.NetDevice;
import dev.irqledger.host.control.SchedulingClass;
import dev.irqledger.input.FileProblem;
import dev.irqledger.scheduling.Priority;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Holds a device in threaded mode at its readers' priority. Closing it puts everything back. */
public final class Enforcer implements AutoCloseable {
    public static final Duration DEFAULT_INTERVAL = Duration.ofMillis(100);

    private final NetDevice device;
    private final Readers readers;
    private final NapiThreads napi;
    private final StateFile file;
    private final FileChannel lock;
    private final Consumer<String> progress;
    private OldState old;
    private String lastNews = "";

    /** Claims the device and writes down its state, but does not change it yet. */
    public Enforcer(Receiver receiver, Consumer<String> progress) throws IOException {
        this.progress = progress;
        device = receiver.device();
        readers = receiver.readers();
        napi = new NapiThreads(device);
        file = new StateFile(device.namespace().inode(), device.index());
        Optional<FileChannel> claimed = file.lock();
        if (claimed.isEmpty()) {
            throw new IOException(device.name() + " already has an enforcer"
                    + file.read()
                            .map(state -> ", process " + state.enforcerPid())
                            .orElse("") + "; stop that one first");
        }
        lock = claimed.get();
        Optional<OldState> abandoned = file.read();
        if (abandoned.isPresent() && abandoned.get().restoreIn(device.namespace())) {
            progress.accept("Restored " + device.name() + " first, which a killed enforcer had left changed.");
        }
        old = OldState.of(device);
        file.write(old);
    }

    /** Follows the readers until the time is up, the process or the device is gone, or {@code stop} opens. */
    public void run(Duration interval, Duration limit, CountDownLatch stop) throws IOException, InterruptedException {
        long startNs = System.nanoTime();
        start();
        while (follow()) {
            long leftNs = limit.toNanos() - (System.nanoTime() - startNs);
            if (leftNs <= 0 || stop.await(Math.min(interval.toNanos(), leftNs), TimeUnit.NANOSECONDS)) {
                return;
            }
        }
    }

    private void start() throws IOException {
        if (old.threaded().equals("0")) {
            try {
                device.setThreaded("1");
            } catch (IOException e) {
                String cause = FileProblem.describe(e);
                if (cause.contains("not supported")) {
                    throw Receiver.withoutNapi(device);
                }
                throw new IOException("cannot switch " + device.name() + " to threaded NAPI: " + cause, e);
            }
        }
        if (napi.list().isEmpty()) {
            throw new IOException("the NAPI threads of " + device.name()
                    + " are not visible from here; run enforce in the host's PID namespace");
        }
    }

    private boolean follow() throws IOException {
        if (!readers.processAlive() || !device.exists()) {
            progress.accept(device.exists() ? "The process has ended." : device.name() + " is gone or renamed.");
            return false;
        }
        List<Reader> found = readers.look();
        Priority priority = Priorities.ofBottomHalf(found);
        SchedulingClass wanted = Priorities.forKernel(priority);
        // A driver makes new threads when its link or its number of queues changes, so they are listed each time.
        List<Integer> threads = napi.list();
        for (int tid : threads) {
            keepAt(wanted, tid);
        }
        String reason = found.stream()
                .max(Comparator.comparing(Reader::priority))
                .map(reader -> "for " + reader.name() + " (tid " + reader.tid() + ")")
                .orElse("as no reader is known");
        String news = device.name() + ": NAPI threads " + threads + " are at " + priority + ", " + reason + ".";
        if (!news.equals(lastNews)) {
            lastNews = news;
            progress.accept(news);
        }
        return true;
    }

    private void keepAt(SchedulingClass wanted, int tid) throws IOException {
        try {
            SchedulingClass found = SchedulingClass.of(tid);
            if (found.equals(wanted)) {
                return;
            }
            if (!old.threads().containsKey(tid)) {
                old = old.withThread(tid, found);
                file.write(old);
            }
            wanted.applyTo(tid);
        } catch (IOException e) {
            // The driver may have ended the thread since it was listed.
            if (napi.list().contains(tid)) {
                throw e;
            }
        }
    }

    /** If restoring fails, the written state stays for {@link Restorer}. */
    @Override
    public void close() throws IOException {
        try (lock) {
            if (old.restoreIn(device.namespace())) {
                progress.accept("Restored " + device.name() + ".");
            }
            file.delete();
        } catch (IOException e) {
            throw new IOException(
                    "cannot restore " + device.name() + ": " + FileProblem.describe(e)
                            + "; run irqledger enforce --restore",
                    e);
        }
    }
}
