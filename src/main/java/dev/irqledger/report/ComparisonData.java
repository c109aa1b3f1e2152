package dev.irqledger.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import dev.irqledger.scheduling.Priority;
import dev.irqledger.sim.Comparison;
import dev.irqledger.sim.Comparison.Recorded;
import dev.irqledger.sim.Comparison.RecordedTask;
import dev.irqledger.sim.Run;
import dev.irqledger.sim.Run.Latency;
import dev.irqledger.sim.Run.TaskResult;

/** A simulation or a replay for programs, as JSON and as CSV. */
public final class ComparisonData {
    private static final ObjectMapper TREES = JsonMapper.builder()
            .enable(SerializationFeature.WRITE_ENUMS_USING_TO_STRING)
            .addModule(new SimpleModule().addSerializer(Priority.class, ToStringSerializer.instance))
            .build();

    private ComparisonData() {}

    /** The records as they are, with the two derived figures that most readers want. */
    public static String json(Comparison comparison) {
        ObjectNode document = TREES.valueToTree(comparison);
        for (int r = 0; r < comparison.runs().size(); r++) {
            Run run = comparison.runs().get(r);
            document.withObject("/runs/" + r).put("dropped", run.dropped());
            for (int t = 0; t < run.tasks().size(); t++) {
                document.withObject("/runs/" + r + "/tasks/" + t)
                        .put("chargeError", rounded(run.tasks().get(t).chargeError()));
            }
        }
        return Json.of(document);
    }

    /** One row for each task of each run; the run's own figures are repeated in each. */
    public static String csv(Comparison comparison) {
        var csv = new Csv(
                "policy",
                "task",
                "charged_ns",
                "own_ns",
                "paid_ns",
                "caused_ns",
                "charge_error",
                "deadlines",
                "missed",
                "latency_p50_ns",
                "latency_p99_ns",
                "offered",
                "delivered",
                "dropped_at_ring",
                "dropped_at_socket",
                "queued",
                "inversion_ns");
        Recorded recorded = comparison.recorded();
        if (recorded != null) {
            for (RecordedTask task : recorded.tasks()) {
                csv.row(
                        "recorded",
                        task.name(),
                        task.chargedNs(),
                        task.ownNs(),
                        task.paidNs(),
                        task.causedNs(),
                        null,
                        null,
                        null,
                        null,
                        null,
                        recorded.offered(),
                        recorded.delivered(),
                        null,
                        recorded.droppedAtSocket(),
                        null,
                        null);
            }
        }
        for (Run run : comparison.runs()) {
            for (TaskResult task : run.tasks()) {
                Latency latency = task.latency();
                csv.row(
                        run.label(),
                        task.name(),
                        task.chargedNs(),
                        task.ownNs(),
                        task.paidNs(),
                        task.causedNs(),
                        rounded(task.chargeError()),
                        task.deadlines(),
                        task.missed(),
                        latency == null ? null : latency.p50Ns(),
                        latency == null ? null : latency.p99Ns(),
                        run.offered(),
                        run.delivered(),
                        run.droppedAtRing(),
                        run.droppedAtSocket(),
                        run.queued(),
                        run.inversionNs());
            }
        }
        return csv.toString();
    }

    private static double rounded(double share) {
        return Math.round(share * 1e6) / 1e6;
    }
}
