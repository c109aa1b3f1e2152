package dev.irqledger.replay;

import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.SocketLine;
import dev.irqledger.ledger.ThreadLine;
import dev.irqledger.scheduling.Priority;
import dev.irqledger.sim.Comparison.Recorded;
import dev.irqledger.sim.Comparison.RecordedTask;
import dev.irqledger.sim.SocketSpec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** The threads and sockets that a replay has, each with its line of the ledger and a name of its own. */
record Cast(List<Actor> actors, List<Endpoint> endpoints) {
    record Actor(
            String name,
            ThreadLine line,
            Priority priority,
            List<Integer> cpus,
            Habits habits,
            List<Endpoint> sockets) {}

    record Endpoint(String name, SocketLine line, SocketPart part) {
        int payloadBytes() {
            long received = Objects.requireNonNullElse(line.received(), 0L);
            return line.hooked() && received > 0
                    ? (int) Math.min(65_535, line.bytes() / received)
                    : SocketSpec.DEFAULT_PAYLOAD_BYTES;
        }
    }

    static Cast of(Script script, Ledger ledger) {
        List<SocketLine> sockets = ledger.sockets().stream()
                .filter(line -> script.sockets.containsKey(line.id()))
                .toList();
        Function<SocketLine, String> socketName = distinct(sockets, SocketLine::endpoint, SocketLine::inode);
        List<Endpoint> endpoints = new ArrayList<>();
        Map<Integer, List<Endpoint>> readBy = new HashMap<>();
        for (SocketLine line : sockets) {
            var endpoint =
                    new Endpoint(socketName.apply(line), line, Objects.requireNonNull(script.sockets.get(line.id())));
            endpoints.add(endpoint);
            line.readers()
                    .forEach(reader -> readBy.computeIfAbsent(reader.thread(), id -> new ArrayList<>())
                            .add(endpoint));
        }
        List<ThreadLine> threads = ledger.threads().stream()
                .filter(line -> script.threads.containsKey(line.id()))
                .toList();
        Function<ThreadLine, String> threadName = distinct(threads, ThreadLine::name, ThreadLine::tid);
        List<Actor> actors = new ArrayList<>();
        for (ThreadLine line : threads) {
            ThreadPart part = Objects.requireNonNull(script.threads.get(line.id()));
            List<Endpoint> read = readBy.getOrDefault(line.id(), List.of());
            List<SocketPart> parts = read.stream().map(Endpoint::part).toList();
            List<Integer> cpus = List.copyOf(part.cpus.main(0).keySet());
            Habits habits = Habits.of(
                    script, line.id(), part, ownNs(line), priority(line).realTime(), parts);
            actors.add(new Actor(threadName.apply(line), line, priority(line), cpus, habits, read));
        }
        return new Cast(actors, endpoints);
    }

    /** Names each line once. A shared name gets the line's number, and a count too if that number was reused. */
    private static <T> Function<T, String> distinct(
            List<T> lines, Function<T, String> name, Function<T, Number> number) {
        Map<String, Long> uses = lines.stream().collect(Collectors.groupingBy(name, Collectors.counting()));
        Map<String, Integer> given = new HashMap<>();
        return line -> {
            String own =
                    name.apply(line) + (uses.getOrDefault(name.apply(line), 0L) > 1 ? "/" + number.apply(line) : "");
            int count = given.merge(own, 1, Integer::sum);
            return count == 1 ? own : own + "#" + count;
        };
    }

    private static Priority priority(ThreadLine line) {
        return switch (line.policy()) {
            case "fifo" -> Priority.fifo(clamp(line.priority(), 1, 99));
            case "rr" -> Priority.roundRobin(clamp(line.priority(), 1, 99));
            case "deadline" -> Priority.fifo(99);
            case "idle" -> Priority.IDLE;
            default -> Priority.nice(clamp(line.nice(), -20, 19));
        };
    }

    private static int clamp(int value, int least, int most) {
        return Math.max(least, Math.min(most, value));
    }

    private static long ownNs(ThreadLine line) {
        return line.linuxNs() - line.billedNs();
    }

    Recorded recorded() {
        long received = sum(socket -> Objects.requireNonNullElse(socket.line().received(), 0L));
        long dropped = sum(socket -> socket.line().dropped());
        // Reads and drops are exact, while eBPF can miss an arrival, and an excerpt can begin with a queue.
        return new Recorded(
                Math.max(sum(socket -> socket.part().inflow.packets()), received + dropped),
                received,
                dropped,
                actors.stream()
                        .map(actor -> new RecordedTask(
                                actor.name(),
                                actor.line().linuxNs(),
                                ownNs(actor.line()),
                                actor.line().paidNs(),
                                actor.line().causedNs()))
                        .toList());
    }

    private long sum(ToLongFunction<Endpoint> figure) {
        return endpoints.stream().mapToLong(figure).sum();
    }
}
