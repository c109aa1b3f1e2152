package dev.irqledger.benchmarks.overhead;

import dev.irqledger.benchmarks.Mean;
import dev.irqledger.benchmarks.overhead.FloodedServer.Kind;
import dev.irqledger.benchmarks.overhead.FloodedServer.Served;
import dev.irqledger.demo.NettyServer;
import dev.irqledger.demo.UdpServer;
import dev.irqledger.host.control.Affinity;
import dev.irqledger.host.ebpf.EbpfUnavailableException;
import dev.irqledger.host.ebpf.ReceiveTracer;
import dev.irqledger.lab.Rig;
import dev.irqledger.report.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A saturated server with and without the agent. A machine's speed drifts from second to second by more than the agent
 * costs, so the two servers share one CPU at the same time, and are compared by datagrams for each second of CPU time.
 * The load and the recorder have another CPU. eBPF would slow both servers, so it is attached only in every other turn.
 */
final class Throughput {
    /** Each pair of JVMs gives one measurement, as the compiler's choices differ from run to run. */
    private static final int PAIRS = 8;

    private static final int TURNS = 10;
    private static final Duration TURN = Duration.ofMillis(200);
    private static final Duration WARM_UP_BURST = Duration.ofMillis(20);
    private static final Duration SETTLING = Duration.ofMillis(1500);
    private static final long DRAIN_MS = 10;
    private static final List<Kind> SERVERS = List.of(
            new Kind("JDK", UdpServer.class, "reader-1", Duration.ofSeconds(2)),
            new Kind("Netty epoll", NettyServer.class, "netty-reader-1-1", Duration.ofSeconds(8)));

    private final Rig rig;
    private final Path folder;
    private String noEbpf = "";

    /** What one pair of JVMs did. */
    private static final class Pair {
        Served control = Served.NOTHING;
        Served observed = Served.NOTHING;
        Served traced = Served.NOTHING;
        long offered;
    }

    private Throughput(Rig rig, Path folder) {
        this.rig = rig;
        this.folder = folder;
    }

    static String measure(Path folder) throws IOException, InterruptedException {
        try (Rig rig = Rig.onLoopback()) {
            return new Throughput(rig, folder).table();
        }
    }

    private String table() throws IOException, InterruptedException {
        Table table = new Table().left("server", "agent").right("datagrams/CPU s", "kept %", "dropped %");
        for (Kind kind : SERVERS) {
            List<Pair> pairs = new ArrayList<>();
            for (int i = 0; i < PAIRS; i++) {
                pairs.add(pair(kind));
            }
            String dropped = mean(pairs, pair -> 100 - 100.0 * pair.control.datagrams() / pair.offered)
                    .format(0);
            table.row(
                    kind.label(),
                    "none",
                    mean(pairs, pair -> pair.control.perCpuSecond()).format(0),
                    "",
                    dropped);
            row(table, kind, "source=proc", pairs, pair -> pair.observed.perCpuSecond());
            if (noEbpf.isEmpty()) {
                row(table, kind, "source=ebpf", pairs, pair -> pair.traced.perCpuSecond());
            }
        }
        return "An echo server that is offered more than it can serve. Target: 98% kept.\n" + table + noEbpf;
    }

    private static void row(Table table, Kind kind, String agent, List<Pair> pairs, ToDoubleFunction<Pair> rate) {
        Mean kept = mean(pairs, pair -> 100 * rate.applyAsDouble(pair) / pair.control.perCpuSecond());
        table.row(kind.label(), agent, mean(pairs, rate).format(0), kept.format(1), "");
    }

    private static Mean mean(List<Pair> pairs, ToDoubleFunction<Pair> figure) {
        return Mean.of(pairs.stream().map(figure::applyAsDouble).toList());
    }

    private Pair pair(Kind kind) throws IOException, InterruptedException {
        String agent = Rig.agentOption("source=proc,file=" + folder.resolve("%p.jsonl"));
        List<Integer> allCpus = Affinity.of(0);
        try (FloodedServer control = new FloodedServer(kind, List.of());
                FloodedServer observed = new FloodedServer(kind, List.of(agent))) {
            warmUp(control, observed, kind.warmUp());
            // An agent that had stepped aside would have no recorder.
            ProcessHandle recorder = ProcessHandle.of(observed.pid())
                    .flatMap(server -> server.children().findAny())
                    .orElseThrow(() -> new IOException("the agent is not recording"));
            new Tasks(recorder.pid()).pin(rig.loadCpu());
            Affinity.pin(0, rig.loadCpu());
            new Tasks(control.pid()).pin(rig.observedCpu());
            new Tasks(observed.pid()).pin(rig.observedCpu());
            flood(control, observed, SETTLING);
            return takeTurns(control, observed);
        } finally {
            Affinity.set(0, allCpus);
        }
    }

    /** In bursts, which leave the compilers the CPU time to finish. */
    private static void warmUp(FloodedServer one, FloodedServer other, Duration time)
            throws IOException, InterruptedException {
        for (long endNs = System.nanoTime() + time.toNanos(); System.nanoTime() < endNs; ) {
            flood(one, other, WARM_UP_BURST);
            Thread.sleep(WARM_UP_BURST.toMillis());
        }
    }

    private Pair takeTurns(FloodedServer control, FloodedServer observed) throws IOException, InterruptedException {
        Pair pair = new Pair();
        for (int turn = 0; turn < TURNS; turn++) {
            pair.offered += flood(control, observed, TURN);
            pair.control = pair.control.plus(control.take());
            pair.observed = pair.observed.plus(observed.take());
            try (ReceiveTracer tracer = ReceiveTracer.start(observed.pid())) {
                flood(control, observed, TURN);
                pair.traced = pair.traced.plus(observed.take());
            } catch (EbpfUnavailableException e) {
                noEbpf = "source=ebpf is left out: " + e.getMessage() + "\n";
            }
        }
        return pair;
    }

    /** Starts both servers' counts afresh, and returns how many datagrams each was offered. */
    private static long flood(FloodedServer one, FloodedServer other, Duration time)
            throws IOException, InterruptedException {
        one.take();
        other.take();
        long offered = 0;
        for (long endNs = System.nanoTime() + time.toNanos(); System.nanoTime() < endNs; offered++) {
            one.offer();
            other.offer();
        }
        Thread.sleep(DRAIN_MS);
        return offered;
    }
}
