package dev.irqledger.sim;

import static dev.irqledger.sim.Workloads.MS;
import static dev.irqledger.sim.Workloads.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.irqledger.scheduling.Priority;
import java.util.List;
import org.junit.jupiter.api.Test;

class SchedulerTest {
    private static List<Long> ownNs(Workload workload, Priority... priorities) {
        for (Priority priority : priorities) {
            workload.task("t").priority(priority).work(Work.continuous());
        }
        return workload.run(Policy.LINUX).tasks().stream()
                .map(Run.TaskResult::ownNs)
                .toList();
    }

    @Test
    void fifoKeepsTheCpuAndRoundRobinSharesIt() {
        assertThat(ownNs(Workloads.frictionless(SECOND), Priority.fifo(5), Priority.fifo(5)))
                .containsExactly(SECOND, 0L);
        assertThat(ownNs(
                        Workloads.frictionless(SECOND),
                        Priority.roundRobin(5),
                        Priority.roundRobin(5),
                        Priority.NORMAL))
                .containsExactly(500 * MS, 500 * MS, 0L);
    }

    @Test
    void niceTenGetsHalfAsMuchAsNiceZero() {
        assertThat(ownNs(Workloads.frictionless(3 * SECOND), Priority.NORMAL, Priority.nice(10))
                        .get(1))
                .isCloseTo(SECOND, within(10 * MS));
    }

    @Test
    void throttlingLeavesNormalTasksTheRestOfEachPeriod() {
        Workload workload = Workloads.frictionless(10 * SECOND).throttle(950 * MS, SECOND);
        assertThat(ownNs(workload, Priority.fifo(50), Priority.NORMAL).get(1)).isCloseTo(500 * MS, within(8 * MS));
    }

    @Test
    void threeTasksShareTwoCpusEvenly() {
        Workload workload = Workloads.frictionless(3 * SECOND).cpus(2);
        assertThat(ownNs(workload, Priority.NORMAL, Priority.NORMAL, Priority.NORMAL))
                .allSatisfy(ns -> assertThat(ns).isCloseTo(2 * SECOND, within(20 * MS)));
    }

    @Test
    void aPreemptedTaskMovesToAnIdleCpu() {
        Workload workload = Workloads.frictionless(SECOND).cpus(2);
        workload.task("movable").work(Work.continuous());
        workload.task("pinned").priority(Priority.fifo(1)).on(0).work(Work.periodic(MS, 10 * MS, 10 * MS, MS));
        assertThat(workload.run(Policy.LINUX).task("movable").ownNs()).isEqualTo(SECOND);
    }

    @Test
    void aLateJobHoldsUpThoseBehindIt() {
        Workload workload = Workloads.frictionless(SECOND);
        workload.task("t").work(Work.periodic(125 * MS, 100 * MS));
        Run.TaskResult task = workload.run(Policy.LINUX).task("t");
        assertThat(List.of(task.jobs(), task.deadlines(), task.missed())).containsExactly(8L, 10L, 10L);
    }
}
