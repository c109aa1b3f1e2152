package dev.irqledger.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.irqledger.sim.Activity;
import dev.irqledger.sim.Lineup;
import dev.irqledger.sim.ScheduleListener;
import dev.irqledger.sim.Simulation;
import dev.irqledger.sim.Workload;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A stretch of the simulated schedule as Trace Event JSON, which Perfetto opens: a process a policy, a track a CPU. */
public final class Timeline implements ScheduleListener {
    /** Some 20 MB for each policy, which a browser still loads with ease. */
    static final int MOST_SLICES = 200_000;

    private static final long STEP_NS = 1_000_000;

    private final JsonGenerator json;
    private final int process;
    private final long fromNs;
    private final Map<Integer, Slice> open = new TreeMap<>();
    private int slices;

    private record Slice(
            long startNs,
            long endNs,
            Activity activity,
            @Nullable String task) {}

    private Timeline(JsonGenerator json, int process, long fromNs) {
        this.json = json;
        this.process = process;
        this.fromNs = fromNs;
    }

    /** Simulates each kernel again and writes what it did between two times. Returns false if any was cut short. */
    public static boolean write(OutputStream out, Workload workload, Lineup lineup, long fromNs, long untilNs)
            throws IOException {
        long endNs = Math.min(untilNs, workload.durationNs());
        boolean whole = true;
        try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
            json.writeStartObject();
            json.writeStringField("displayTimeUnit", "ns");
            json.writeArrayFieldStart("traceEvents");
            int process = 0;
            for (Lineup.Entry entry : lineup.entries()) {
                var timeline = new Timeline(json, ++process, fromNs);
                var simulation = new Simulation(workload, entry.policy(), entry.predictor(), timeline);
                long nowNs = fromNs;
                while (nowNs < endNs && timeline.slices < MOST_SLICES) {
                    nowNs = Math.min(endNs, nowNs + STEP_NS);
                    simulation.runUntil(nowNs);
                }
                whole &= nowNs >= endNs;
                timeline.finish(simulation.result().label());
            }
            json.writeEndArray();
            json.writeEndObject();
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
        return whole;
    }

    @Override
    public void span(int cpu, long startNs, long endNs, Activity activity, @Nullable String task) {
        if (endNs <= fromNs) {
            return;
        }
        Slice last = open.get(cpu);
        if (last != null && last.activity() == activity && Objects.equals(last.task(), task)) {
            open.put(cpu, new Slice(last.startNs(), endNs, activity, task));
            return;
        }
        open.put(cpu, new Slice(Math.max(startNs, fromNs), endNs, activity, task));
        try {
            if (last != null) {
                write(cpu, last);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void finish(String label) throws IOException {
        name("process_name", 0, label);
        for (Map.Entry<Integer, Slice> last : open.entrySet()) {
            name("thread_name", last.getKey(), "CPU " + last.getKey());
            write(last.getKey(), last.getValue());
        }
    }

    private void write(int cpu, Slice slice) throws IOException {
        if (slice.activity() == Activity.IDLE) {
            return;
        }
        slices++;
        String task = Objects.requireNonNullElse(slice.task(), "idle");
        String name = switch (slice.activity()) {
            case TIMER -> "timer";
            case TOP_HALF -> "top half";
            case BOTTOM_HALF -> "bottom half";
            default -> task;
        };
        begin("X", name, cpu);
        // The format counts in microseconds.
        json.writeNumberField("ts", BigDecimal.valueOf(slice.startNs(), 3));
        json.writeNumberField("dur", BigDecimal.valueOf(slice.endNs() - slice.startNs(), 3));
        end("task", task);
    }

    private void name(String kind, int cpu, String name) throws IOException {
        begin("M", kind, cpu);
        end("name", name);
    }

    private void begin(String phase, String name, int cpu) throws IOException {
        json.writeStartObject();
        json.writeStringField("ph", phase);
        json.writeStringField("name", name);
        json.writeNumberField("pid", process);
        // Perfetto takes thread ids to be unique across processes.
        json.writeNumberField("tid", process * 10_000 + cpu);
    }

    private void end(String argument, String value) throws IOException {
        json.writeObjectFieldStart("args");
        json.writeStringField(argument, value);
        json.writeEndObject();
        json.writeEndObject();
    }
}
