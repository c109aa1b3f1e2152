package dev.irqledger.html;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.paper.PaperMachine;
import dev.irqledger.sim.Arrivals;
import dev.irqledger.sim.Lineup;
import dev.irqledger.sim.Policy;
import dev.irqledger.sim.SocketSpec;
import dev.irqledger.sim.Workload;
import java.util.List;
import org.junit.jupiter.api.Test;

class ComparisonVerdictTest {
    private static List<String> verdict(int ratePps, Policy... policies) {
        return ComparisonVerdict.of(Lineup.of(policies).run(PaperMachine.bursty(ratePps, 3_000_000_000L, 1)));
    }

    @Test
    void leadsWithMissedDeadlinesAndNamesTheWorstAndTheBest() {
        assertThat(verdict(200_000, Policy.LINUX_2_6, Policy.IA, Policy.ISA))
                .first()
                .isEqualTo("Task cpu-bound misses 100% of its deadlines under linux-2.6 or ia, and 0% under isa.");
    }

    @Test
    void onePolicyIsComparedWithNothing() {
        assertThat(verdict(200_000, Policy.LINUX_2_6))
                .allMatch(sentence -> sentence.endsWith(" under linux-2.6."))
                .hasSizeGreaterThan(2);
    }

    @Test
    void aSenderWithNoWorkOfItsOwnIsNotTheHeadline() {
        var workload = new Workload(1_000_000_000);
        workload.costs().contextSwitch(0);
        SocketSpec socket = workload.socket("port");
        workload.task("reader").reads(socket);
        workload.loopback(workload.task("sender"), Arrivals.constant(1_000), socket);
        assertThat(ComparisonVerdict.of(Lineup.of(Policy.LINUX, Policy.IA).run(workload)))
                .contains("No packet is dropped under any policy.")
                .noneMatch(sentence -> sentence.contains("sender"));
    }

    @Test
    void policiesThatDoAlikeAreSaidTo() {
        assertThat(verdict(1, Policy.LINUX_2_6, Policy.ISA))
                .startsWith("The policy makes little difference to this workload's deadlines, charges and losses.")
                .contains("Task cpu-bound misses 0% of its deadlines under every policy.");
    }
}
