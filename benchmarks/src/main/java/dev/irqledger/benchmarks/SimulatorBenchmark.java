package dev.irqledger.benchmarks;

import dev.irqledger.input.Input;
import dev.irqledger.paper.PaperMachine;
import dev.irqledger.paper.Published;
import dev.irqledger.report.Table;
import dev.irqledger.scenario.Scenario;
import dev.irqledger.scheduling.Predictor;
import dev.irqledger.sim.Arrivals;
import dev.irqledger.sim.Policy;
import dev.irqledger.sim.Simulation;
import dev.irqledger.sim.Workload;
import dev.irqledger.units.Figures;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;

/**
 * The simulator's speed on one core, the time of {@code paper} on all, and the memory of a run ten times as long. With
 * the argument {@code speed}, {@code paper} or {@code memory} it measures only that.
 */
public final class SimulatorBenchmark {
    private static final long SECOND_NS = 1_000_000_000;
    private static final String HEAP = "-Xmx128m";
    private static final int ROUNDS = 5;
    private static final List<Policy> POLICIES = List.of(Policy.values());

    private SimulatorBenchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        List<String> parts = args.length == 0 ? List.of("speed", "paper", "memory") : List.of(args);
        if (parts.equals(List.of("memory-child"))) {
            memory();
            return;
        }
        System.out.println(Bench.machine());
        for (String part : parts) {
            switch (part) {
                case "speed" -> speed();
                case "paper" -> paper();
                case "memory" ->
                    java(
                            true,
                            "-cp",
                            System.getProperty("java.class.path"),
                            SimulatorBenchmark.class.getName(),
                            "memory-child");
                default -> throw new IllegalArgumentException("choose from speed, paper and memory, not " + part);
            }
        }
    }

    /** The paper's workloads take in all eight rates. They are cut to some million packets, as speed is steady. */
    private static Map<String, List<Workload>> workloads() {
        Map<String, List<Workload>> workloads = new LinkedHashMap<>();
        List<Integer> rates = Published.RATES_PPS;
        workloads.put(
                "constant",
                rates.stream()
                        .map(rate -> PaperMachine.constant(rate, 4 * SECOND_NS, 1))
                        .toList());
        workloads.put(
                "bursty",
                rates.stream()
                        .map(rate -> PaperMachine.bursty(rate, 4 * SECOND_NS, 1))
                        .toList());
        var lone = new Workload(10 * SECOND_NS);
        var socket = lone.socket("server");
        lone.task("server").reads(socket);
        lone.traffic(lone.device("eth0"), Arrivals.constant(100_000), socket);
        workloads.put("unbatched", List.of(lone));
        try (Input input =
                Input.open(Path.of(System.getProperty("irqledger.root", "."), "scenarios", "multi-core.yaml"))) {
            workloads.put("multi-core", List.of(Scenario.read(input).workload()));
        }
        return workloads;
    }

    private static void speed() {
        Map<String, List<Workload>> workloads = workloads();
        Map<String, List<Double>> millions = new LinkedHashMap<>();
        // Round 0 warms up, on every policy and workload, so that no call site is left specialised for one.
        for (int round = 0; round <= ROUNDS; round++) {
            Map<String, Double> measured = new LinkedHashMap<>();
            measured.put("control", millionsPerSecond(SimulatorBenchmark::control));
            for (Policy policy : POLICIES) {
                workloads.forEach((name, runs) -> measured.put(
                        policy + name,
                        millionsPerSecond(() -> runs.stream()
                                .mapToLong(run -> run.run(policy).offered())
                                .sum())));
            }
            if (round > 0) {
                measured.forEach((key, value) ->
                        millions.computeIfAbsent(key, none -> new ArrayList<>()).add(value));
            }
        }
        Table table = new Table().left("million packets/s");
        workloads.keySet().forEach(table::right);
        for (Policy policy : POLICIES) {
            List<Object> cells = new ArrayList<>(List.of(policy.toString()));
            workloads
                    .keySet()
                    .forEach(name -> cells.add(Mean.of(millions.getOrDefault(policy + name, List.of()))
                            .format(1)));
            table.row(cells.toArray());
        }
        System.out.print(table);
        System.out.println("control, a PriorityQueue of 16 events with nothing to do: "
                + Mean.of(millions.getOrDefault("control", List.of())).format(1) + " million events/s");
    }

    /** The textbook event loop, with no model behind it. */
    private static long control() {
        var random = new SplittableRandom(1);
        var events = new PriorityQueue<Long>();
        random.longs(16, 1_000, 11_000).forEach(events::add);
        long count = 0;
        for (long nowNs = 0; nowNs < SECOND_NS; count++) {
            nowNs = events.remove();
            events.add(nowNs + random.nextInt(10_000));
        }
        return count;
    }

    private static double millionsPerSecond(LongSupplier work) {
        long startNs = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        long count = work.getAsLong();
        return 1e3 * count / (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - startNs);
    }

    private static void paper() throws IOException, InterruptedException {
        long startNs = System.nanoTime();
        java(false, "-jar", Bench.CLI_JAR.toString(), "paper");
        System.out.println(
                "paper, from start to exit with " + HEAP + ": " + Figures.duration(System.nanoTime() - startNs));
    }

    private static void memory() {
        for (long seconds : new long[] {100, 1_000}) {
            Workload workload = PaperMachine.bursty(124_900, seconds * SECOND_NS, 1);
            var simulation = new Simulation(workload, Policy.ISA, Predictor.HIGHEST_WAITER, null);
            simulation.runUntil(Simulation.NEVER);
            ManagementFactory.getMemoryMXBean().gc();
            long liveBytes =
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
            System.out.println(Figures.count(seconds) + " s simulated with " + HEAP + ": "
                    + Figures.count(simulation.result().offered()) + " packets, "
                    + Figures.decimal(liveBytes / 1e6, 2) + " MB live at the end");
        }
    }

    private static void java(boolean show, String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(Bench.JAVA.toString(), "-XX:+UseSerialGC", HEAP));
        command.addAll(List.of(arguments));
        var child = new ProcessBuilder(command).inheritIO();
        if (!show) {
            child.redirectOutput(ProcessBuilder.Redirect.DISCARD);
        }
        if (child.start().waitFor() != 0) {
            throw new IOException(command + " failed");
        }
    }
}
