package dev.irqledger.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.scheduling.Predictor;
import dev.irqledger.sim.Run.TaskResult;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;

/** What holds for any workload. Each property tries every policy on each random one. */
@PropertyDefaults(tries = 60)
class ConservationTest {
    private static long sum(Run run, ToLongFunction<TaskResult> figure) {
        return run.tasks().stream().mapToLong(figure).sum();
    }

    private static List<Run> runs(Workload workload) {
        return new Lineup(List.of(Policy.values()), List.of(Predictor.values())).run(workload);
    }

    @Property(seed = "1")
    void everyPacketIsDeliveredDroppedOrQueued(@ForAll long seed) {
        Workload workload = Workloads.random(seed);
        // A task that is kept from the CPU sends less.
        boolean sameOffer = workload.traffic.stream().allMatch(traffic -> traffic.sender == null);
        List<Run> runs = runs(workload);
        assertThat(runs).allSatisfy(run -> {
            assertThat(run.offered()).isEqualTo(run.delivered() + run.dropped() + run.queued());
            assertThat(run.offered())
                    .matches(offered -> !sameOffer || offered == runs.get(0).offered());
            assertThat(sum(run, TaskResult::datagrams)).isEqualTo(run.delivered());
        });
    }

    @Property(seed = "2")
    void cpuTimeIsConservedAndAllThatWasPaidWasCaused(@ForAll long seed) {
        Workload workload = Workloads.random(seed);
        assertThat(runs(workload)).allSatisfy(run -> {
            assertThat(sum(run, TaskResult::ownNs) + run.receiveNs() + run.idleNs())
                    .isEqualTo(workload.cpus * workload.durationNs);
            assertThat(sum(run, TaskResult::paidNs) + run.idlePaidNs()).isEqualTo(run.receiveNs());
            assertThat(sum(run, TaskResult::causedNs) + run.unattributedNs()).isEqualTo(run.receiveNs());
            assertThat(run.tasks()).allSatisfy(task -> assertThat(task.missed()).isBetween(0L, task.deadlines()));
        });
    }

    @Property(seed = "3")
    void noTaskRunsOnTwoCpusOrOutsideItsAffinity(@ForAll long seed) {
        record Span(int cpu, long startNs, long endNs, String task) {}
        Workload workload = Workloads.random(seed);
        Map<String, TaskSpec> specs = new HashMap<>();
        workload.tasks.forEach(spec -> specs.put(spec.name, spec));
        for (Policy policy : Policy.values()) {
            List<Span> spans = new ArrayList<>();
            new Simulation(workload, policy, Predictor.HIGHEST_WAITER, (cpu, start, end, activity, task) -> {
                        if (specs.containsKey(task)) {
                            spans.add(new Span(cpu, start, end, task));
                        }
                    })
                    .runUntil(Simulation.NEVER);
            spans.sort(Comparator.comparingLong(Span::startNs));
            Map<String, Long> busyUntil = new HashMap<>();
            assertThat(spans.stream().filter(span -> {
                        Long before = busyUntil.put(span.task(), span.endNs());
                        var allowed = specs.get(span.task()).cpus;
                        return (before != null && before > span.startNs())
                                || !(allowed.isEmpty() || allowed.get(span.cpu()));
                    }))
                    .isEmpty();
        }
    }

    @Property(seed = "4")
    void theSameSeedGivesTheSameRunWhereverItIsPaused(@ForAll long seed, @ForAll Policy policy) {
        Workload workload = Workloads.random(seed);
        var paused = new Simulation(workload, policy, Predictor.HIGHEST_WAITER, null);
        for (long ns = 0; ns < workload.durationNs + Workloads.MS; ns += Workloads.MS / 2) {
            paused.runUntil(ns);
        }
        assertThat(paused.result()).isEqualTo(Workloads.random(seed).run(policy));
    }
}
