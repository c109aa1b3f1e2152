package dev.irqledger.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** Runs the commands on standard input, one a line, until {@code stop}, the end of the input or the time limit. */
final class Console {
    private static final String STOP = "stop";

    private final Map<String, Command> commands = new TreeMap<>();
    private final BlockingQueue<String> typed = new LinkedBlockingQueue<>();
    private final long lifetimeNs;
    private final boolean listens;

    interface Command {
        void run(Options options) throws IOException, InterruptedException;
    }

    Console(Options options) {
        lifetimeNs = (long) (options.decimal("lifetime", 120, 0, 86_400) * 1e9);
        listens = options.choice("stdin", "commands", "ignore").equals("commands");
    }

    /** The body of every demo app's {@code main}: wrong usage is one line and exit 2, any other failure exit 1. */
    static void launch(String[] args, Command app) {
        try {
            app.run(new Options(List.of(args)));
        } catch (IllegalArgumentException | IOException | InterruptedException e) {
            fail(e);
        }
    }

    static void fail(Exception cause) {
        boolean usage = cause instanceof IllegalArgumentException;
        System.err.println(usage ? cause.getMessage() : cause.toString());
        System.exit(usage ? 2 : 1);
    }

    void on(String name, Command command) {
        commands.put(name, command);
    }

    /** Announces the app, which has by now printed a line for each of its threads, and serves its commands. */
    void run() throws IOException, InterruptedException {
        if (listens) {
            Thread listener = new Thread(this::listen, "console");
            listener.setDaemon(true);
            listener.start();
        }
        new Line("ready").with("pid", ProcessHandle.current().pid()).print();
        long endNs = System.nanoTime() + lifetimeNs;
        while (System.nanoTime() < endNs) {
            String line = typed.poll(endNs - System.nanoTime(), TimeUnit.NANOSECONDS);
            if (line == null || line.equals(STOP)) {
                return;
            }
            List<String> words = List.of(line.split(" +", -1));
            Command command = commands.get(words.get(0));
            if (command == null) {
                throw new IllegalArgumentException(
                        "unknown command " + words.get(0) + "; the commands are " + commands.keySet() + " and stop");
            }
            command.run(new Options(words.subList(1, words.size())));
        }
    }

    private void listen() {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        try {
            input.lines().map(String::strip).filter(line -> !line.isEmpty()).forEach(typed::add);
        } finally {
            typed.add(STOP);
        }
    }
}
