package dev.irqledger.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.irqledger.scheduling.Priority;
import dev.irqledger.sim.Arrivals;
import dev.irqledger.sim.Comparison;
import dev.irqledger.sim.Lineup;
import dev.irqledger.sim.Policy;
import dev.irqledger.sim.Run;
import dev.irqledger.sim.SocketSpec;
import dev.irqledger.sim.Work;
import dev.irqledger.sim.Workload;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class ComparisonOutputTest {
    private static final String HOSTILE = "=cmd\033[2J";
    private static final Lineup LINEUP = Lineup.of(Policy.LINUX, Policy.ISA);

    private static Workload workload(long durationNs) {
        var workload = new Workload(durationNs);
        SocketSpec socket = workload.socket("s");
        workload.task(HOSTILE).reads(socket);
        workload.task("hog").priority(Priority.fifo(50)).work(Work.periodic(5_000_000, 10_000_000));
        workload.traffic(workload.device("eth0"), Arrivals.constant(20_000), socket);
        return workload;
    }

    private final Workload workload = workload(100_000_000);
    private final Comparison comparison = new Comparison("s.yaml", null, LINEUP.run(workload), List.of());

    @Test
    void jsonHasThePublicFields() throws IOException {
        JsonNode run =
                new ObjectMapper().readTree(ComparisonData.json(comparison)).at("/runs/1");
        assertThat(run.get("policy").asText()).isEqualTo("isa");
        assertThat(run.at("/prediction/predictor").asText()).isEqualTo("highest-waiter");
        assertThat(run.get("delivered").asLong()
                        + run.get("dropped").asLong()
                        + run.get("queued").asLong())
                .isEqualTo(run.get("offered").asLong())
                .isEqualTo(2000);
        assertThat(run.at("/tasks/1").fieldNames())
                .toIterable()
                .contains("name", "chargedNs", "ownNs", "deadlines", "missed", "chargeError");
        assertThat(run.at("/tasks/1/priority").asText()).isEqualTo("fifo:50");
    }

    @Test
    void textPutsPoliciesSideBySideAndNamesStayText() {
        assertThat(ComparisonText.of(comparison))
                .containsPattern("linux +isa\n")
                .containsPattern("deadlines missed +0/10 +0/10\n")
                .doesNotContain("\033");
        assertThat(ComparisonData.csv(comparison)).contains("\nisa,'=cmd?[2J,");
    }

    @Test
    void theTimelinesSlicesNeverOverlapAndAddUpToTheBooks() throws IOException {
        var out = new ByteArrayOutputStream();
        assertThat(Timeline.write(out, workload, Lineup.of(Policy.LINUX), 0, Long.MAX_VALUE))
                .isTrue();
        long endNs = 0;
        long bottomHalfNs = 0;
        for (JsonNode event : new ObjectMapper().readTree(out.toByteArray()).get("traceEvents")) {
            if (event.get("ph").asText().equals("X")) {
                long startNs = Math.round(event.get("ts").asDouble() * 1000);
                assertThat(startNs).isGreaterThanOrEqualTo(endNs);
                endNs = startNs + Math.round(event.get("dur").asDouble() * 1000);
                bottomHalfNs += event.get("name").asText().equals("bottom half") ? endNs - startNs : 0;
            }
        }
        Run linux = comparison.runs().get(0);
        assertThat(bottomHalfNs).isEqualTo(linux.bottomHalfNs());
    }

    @Test
    void aTimelineStopsWhenItIsFull() throws IOException {
        assertThat(Timeline.write(
                        OutputStream.nullOutputStream(),
                        workload(3_600_000_000_000L),
                        Lineup.of(Policy.LINUX),
                        0,
                        Long.MAX_VALUE))
                .isFalse();
    }
}
