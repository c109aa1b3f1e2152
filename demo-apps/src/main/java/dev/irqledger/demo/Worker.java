package dev.irqledger.demo;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;

/** A named thread that exists before its jobs do, so that it can be pinned and given a priority first. */
final class Worker {
    private final ExecutorService thread;
    private final int tid;

    /** Work that is bounded in time, ends early when its thread is interrupted, and sums itself up in one line. */
    interface Job {
        Line run() throws IOException;
    }

    Worker(String name) {
        thread = Executors.newSingleThreadExecutor(task -> new Thread(task, name));
        tid = CompletableFuture.supplyAsync(Worker::ownTid, thread).join();
    }

    /** Starts a worker that runs one job for each such command. */
    static Worker serving(Console console, String command, String name, Function<Options, Job> jobs) {
        Worker worker = new Worker(name);
        new Line("worker").with("name", name).with("tid", worker.tid).print();
        console.on(command, options -> {
            Job job = jobs.apply(options);
            // Linux has one monotonic clock for all processes, so jobs in several can be made to start together.
            long startNs = Long.parseLong(options.text("at", Long.toString(System.nanoTime())));
            options.refuseUnknown();
            worker.submit(() -> {
                sleepUntil(startNs);
                return job.run();
            });
        });
        return worker;
    }

    /** The whole of an app with one kind of job: runs it once, or with {@code --on-command true} whenever told to. */
    static void app(Options options, String command, String name, Function<Options, Job> jobs)
            throws IOException, InterruptedException {
        if (options.flag("on-command")) {
            Console console = new Console(options);
            options.refuseUnknown();
            Worker worker = serving(console, command, name, jobs);
            console.run();
            worker.stop();
        } else {
            Job job = jobs.apply(options);
            options.refuseUnknown();
            Thread.currentThread().setName(name);
            job.run().print();
        }
    }

    /** Returns early if the thread is interrupted. */
    static void sleepUntil(long timeNs) {
        while (System.nanoTime() < timeNs && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(timeNs - System.nanoTime());
        }
    }

    int tid() {
        return tid;
    }

    void submit(Job job) {
        thread.execute(() -> {
            try {
                job.run().print();
            } catch (IOException e) {
                Console.fail(e);
            }
        });
    }

    void stop() throws InterruptedException {
        thread.shutdownNow();
        thread.awaitTermination(10, TimeUnit.SECONDS);
    }

    private static int ownTid() {
        Path link = Path.of("/proc/thread-self");
        try {
            return Files.isSymbolicLink(link)
                    ? Integer.parseInt(
                            Files.readSymbolicLink(link).getFileName().toString())
                    : -1;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
