package dev.irqledger.paper;

import static dev.irqledger.paper.PaperMachine.CPU_BOUND;
import static dev.irqledger.paper.PaperMachine.SECOND_NS;
import static dev.irqledger.paper.PaperMachine.SERVER;

import dev.irqledger.scheduling.Predictor;
import dev.irqledger.sim.Policy;
import dev.irqledger.sim.Run;
import dev.irqledger.sim.Simulation;
import dev.irqledger.sim.Workload;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/**
 * All nine figures at full length.
 *
 * @param points the simulated values, by figure, series and rate
 * @param published the paper's values, where they survive
 */
public record Paper(long seed, List<Point> points, List<Point> published) {
    private static final long TICK_NS = SECOND_NS / PaperMachine.HZ;
    private static final List<String> SERIES =
            List.of("optimal", "linux-2.6", "ia", "ia-server-100s", "ia-server-110s", "isa");

    /** Runs every experiment at the paper's eight rates, on all processors. */
    public static Paper run(long seed) {
        long optimalNs =
                cycle(Policy.LINUX_2_6, 0, seed).atJobEnd().task(CPU_BOUND).chargedNs();
        List<Supplier<List<Point>>> experiments = new ArrayList<>();
        // The longest go first, so that no processor is left with one of them at the end.
        for (int ratePps :
                Published.RATES_PPS.stream().sorted(Comparator.reverseOrder()).toList()) {
            for (Policy policy : List.of(Policy.LINUX_2_6, Policy.IA, Policy.ISA)) {
                experiments.add(() -> constant(policy, ratePps, seed, optimalNs));
            }
            for (Policy policy : List.of(Policy.LINUX_2_6, Policy.ISA)) {
                experiments.add(() -> bursty(policy, ratePps, seed));
            }
        }
        ExecutorService pool = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
        try {
            List<Point> points =
                    experiments.stream()
                            .map(experiment -> CompletableFuture.supplyAsync(experiment, pool))
                            .toList()
                            .stream()
                            .flatMap(result -> result.join().stream())
                            .sorted(Comparator.comparing(Point::figure)
                                    .thenComparing(point -> SERIES.indexOf(point.policy()))
                                    .thenComparing(Point::ratePps))
                            .toList();
            return new Paper(seed, points, Published.POINTS);
        } finally {
            pool.shutdownNow();
        }
    }

    /** The books when the CPU-bound task has done its 100 s of work, and after the 10 s of sleep that follow. */
    private record Cycle(Run atJobEnd, Run atEnd) {}

    private static Cycle cycle(Policy policy, int ratePps, long seed) {
        Workload workload = PaperMachine.constant(ratePps, Workload.MAX_DURATION_NS, seed);
        var simulation = new Simulation(workload, policy, Predictor.HIGHEST_WAITER, null);
        Run run = simulation.result();
        // The job cannot end before its remaining work is done, so these steps stop within a tick of its end.
        while (run.task(CPU_BOUND).jobs() == 0) {
            long leftNs = 100 * SECOND_NS - run.task(CPU_BOUND).ownNs();
            simulation.runUntil(run.durationNs() + Math.max(leftNs, TICK_NS / 100));
            run = simulation.result();
        }
        simulation.runUntil(run.task(CPU_BOUND).worstResponseNs() + 10 * SECOND_NS - 1);
        return new Cycle(run, simulation.result());
    }

    private static List<Point> constant(Policy policy, int ratePps, long seed, long optimalNs) {
        Cycle cycle = cycle(policy, ratePps, seed);
        Run run = cycle.atEnd();
        Run.TaskResult task = run.task(CPU_BOUND);
        String name = policy.toString();
        List<Point> points = new ArrayList<>(List.of(
                new Point(Figure.ACCOUNTING_TIME, name, ratePps, ticks(task.chargedNs())),
                new Point(
                        Figure.ACCOUNTING_ERROR,
                        name,
                        ratePps,
                        100.0 * Math.abs(task.chargedNs() - optimalNs) / optimalNs)));
        if (policy == Policy.IA) {
            points.add(new Point(Figure.ACCOUNTING_TIME, "optimal", ratePps, ticks(optimalNs)));
            points.add(new Point(Figure.COMPENSATED_TIME, name, ratePps, ticks(-task.movedNs())));
            points.add(new Point(
                    Figure.COMPENSATED_TIME,
                    "ia-server-100s",
                    ratePps,
                    ticks(cycle.atJobEnd().task(SERVER).movedNs())));
            points.add(new Point(
                    Figure.COMPENSATED_TIME,
                    "ia-server-110s",
                    ratePps,
                    ticks(run.task(SERVER).movedNs())));
        } else {
            points.add(new Point(Figure.SCHEDULING_EFFECT, name, ratePps, ticks(task.worstResponseNs())));
            points.add(new Point(
                    Figure.INTERRUPT_TIME, name, ratePps, ticks(run.receiveNs()) * 110 * SECOND_NS / run.durationNs()));
            points.add(new Point(Figure.RECEPTION_RATE, name, ratePps, percent(run.delivered(), run.offered())));
        }
        return points;
    }

    private static List<Point> bursty(Policy policy, int ratePps, long seed) {
        Run run = PaperMachine.bursty(ratePps, 100 * SECOND_NS, seed).run(policy);
        Run.TaskResult task = run.task(CPU_BOUND);
        String name = policy.toString();
        return List.of(
                new Point(Figure.DEADLINE_MISS, name, ratePps, percent(task.missed(), task.deadlines())),
                new Point(Figure.BURSTY_OVERHEAD, name, ratePps, ticks(run.receiveNs())),
                new Point(Figure.BURSTY_SERVER, name, ratePps, percent(run.delivered(), run.offered())));
    }

    private static double ticks(long ns) {
        return (double) ns / TICK_NS;
    }

    private static double percent(long part, long whole) {
        return 100.0 * part / whole;
    }
}
