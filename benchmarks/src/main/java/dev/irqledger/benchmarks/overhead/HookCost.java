package dev.irqledger.benchmarks.overhead;

import dev.irqledger.benchmarks.Bench;
import dev.irqledger.benchmarks.Mean;
import dev.irqledger.report.Table;
import dev.irqledger.units.Figures;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs {@link HookCalls} under JMH. */
final class HookCost {
    private static final String[] WITH_AGENT = {"-javaagent:" + Bench.AGENT_JAR + "=recorder=none"};
    private static final String[] WITHOUT = {};
    private static final TimeValue ITERATION = TimeValue.milliseconds(150);

    private final Table table = new Table().left("call", "agent").right("ns", "bytes allocated");

    private HookCost() {}

    static String measure() throws RunnerException {
        HookCost cost = new HookCost();
        cost.row("control", WITHOUT);
        for (String hook : List.of(
                "datagram", "datagramOnManySockets", "datagramOnSharedSocket", "nettyDatagram", "send", "emptyPoll")) {
            cost.row(hook, WITH_AGENT);
        }
        for (String whole : List.of("wholeEmptyPoll", "wholeRoundTrip")) {
            cost.row(whole, WITHOUT);
            cost.row(whole, WITH_AGENT);
        }
        return "Time in a hook (JMH). Targets: 20 ns a datagram, 5 ns an empty poll, nothing allocated.\n" + cost.table;
    }

    private void row(String method, String[] jvmOptions) throws RunnerException {
        RunResult result = new Runner(new OptionsBuilder()
                        .include(HookCalls.class.getName() + "." + method + "$")
                        .mode(Mode.AverageTime)
                        .timeUnit(TimeUnit.NANOSECONDS)
                        .forks(2)
                        .jvmArgs(jvmOptions)
                        .warmupIterations(5)
                        .warmupTime(ITERATION)
                        .measurementIterations(5)
                        .measurementTime(ITERATION)
                        .addProfiler(GCProfiler.class)
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .runSingle();
        Mean time = new Mean(
                result.getPrimaryResult().getScore(),
                result.getPrimaryResult().getStatistics().getMeanErrorAt(0.95));
        double allocated = Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"))
                .getScore();
        table.row(method, jvmOptions.length > 0 ? "yes" : "no", time.format(1), Figures.decimal(allocated, 1));
    }
}
