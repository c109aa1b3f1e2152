package dev.irqledger.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.scheduling.Predictor;
import dev.irqledger.scheduling.Priority;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The paper's three timelines: P1 blocks on I/O, P2 runs for 100 ms, and P1's interrupt arrives at 32 ms. */
class TimelinesTest {
    private static final long MS = 1_000_000;

    private final List<String> schedule = new ArrayList<>();

    private Run run(Policy policy, Priority p1) {
        var workload = new Workload(200 * MS).hz(100);
        workload.costs()
                .entry(MS)
                .poll(0)
                .packet(10 * MS)
                .wake(0)
                .contextSwitch(0)
                .read(20 * MS);
        SocketSpec socket = workload.socket("io");
        workload.task("P1").priority(p1).reads(socket);
        workload.task("P2").priority(Priority.fifo(50)).work(Work.periodic(100 * MS, 1000 * MS));
        workload.traffic(workload.device("nic"), Workloads.at(32 * MS), socket);
        schedule.clear();
        String[] last = {""};
        var simulation =
                new Simulation(workload, policy, Predictor.HIGHEST_WAITER, (cpu, start, end, activity, task) -> {
                    String what = activity + " " + task;
                    if (!what.equals(last[0]) && activity != Activity.IDLE) {
                        schedule.add(start / MS + " " + what);
                    }
                    last[0] = what;
                });
        simulation.runUntil(200 * MS);
        return simulation.result();
    }

    @Test
    void onLinuxBothHalvesRunInP2sTimeAndP2IsBilled() {
        Run run = run(Policy.LINUX_2_6, Priority.NORMAL);
        assertThat(schedule)
                .containsExactly("0 TASK P2", "32 TOP_HALF P2", "33 BOTTOM_HALF P2", "43 TASK P2", "111 TASK P1");
        assertThat(run.task("P2").chargedNs()).isEqualTo(110 * MS);
        assertThat(run.task("P1").chargedNs()).isEqualTo(20 * MS);
    }

    @Test
    void underIaTheScheduleIsTheSameButP1IsBilledForTheBottomHalf() {
        run(Policy.LINUX_2_6, Priority.NORMAL);
        List<String> linux = List.copyOf(schedule);
        Run run = run(Policy.IA, Priority.NORMAL);
        assertThat(schedule).isEqualTo(linux);
        assertThat(run.task("P2").chargedNs()).isEqualTo(100 * MS);
        assertThat(run.task("P1").chargedNs()).isEqualTo(30 * MS);
    }

    @Test
    void underIsaTheBottomHalfWaitsUntilP2IsDone() {
        Run run = run(Policy.ISA, Priority.NORMAL);
        assertThat(schedule)
                .containsExactly("0 TASK P2", "32 TOP_HALF P2", "33 TASK P2", "101 BOTTOM_HALF P2", "111 TASK P1");
        assertThat(run.task("P2").worstResponseNs()).isEqualTo(101 * MS);
        assertThat(run.inversionNs()).isZero();
    }

    @Test
    void underIsaAnEqualPriorityIsNotEnough() {
        run(Policy.ISA, Priority.fifo(50));
        assertThat(schedule).contains("101 BOTTOM_HALF P2");
    }

    @Test
    void underIsaAHigherWaitersBottomHalfRunsAtOnce() {
        run(Policy.ISA, Priority.fifo(51));
        assertThat(schedule)
                .containsExactly("0 TASK P2", "32 TOP_HALF P2", "33 BOTTOM_HALF P2", "43 TASK P1", "63 TASK P2");
    }
}
