package dev.irqledger.benchmarks.recorder;

import dev.irqledger.benchmarks.Bench;
import dev.irqledger.benchmarks.Mean;
import dev.irqledger.host.proc.SmallFiles;
import dev.irqledger.ledger.Bookkeeper;
import dev.irqledger.report.Table;
import dev.irqledger.trace.TraceReader;
import dev.irqledger.units.Figures;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The CPU time and peak memory of the recorder that the agent starts, at the default interval. The control is the same
 * recorder on a process with one thread and one socket. Arguments: the source, the seconds to warm up, and cases.
 */
public final class RecorderBenchmark {
    private static final int SECONDS_MEASURED = 8;
    private static final List<String> CASES = List.of("1/1/1", "200/100/8", "200/100/100", "2000/1000/1000");

    private RecorderBenchmark() {}

    private record Cost(Mean percentOfCore, double residentMb, double traceKbPerSecond, String source) {}

    public static void main(String[] args) throws IOException, InterruptedException {
        String source = args.length > 0 ? args[0] : "auto";
        int warmUpSeconds = args.length > 1 ? Integer.parseInt(args[1]) : 25;
        List<String> cases = args.length > 2 ? List.of(args).subList(2, args.length) : CASES;
        Table table = new Table()
                .left("threads/sockets/readers", "source")
                .right("% of a core", "x first row", "peak resident MB", "trace kB/s");
        double control = Double.NaN;
        for (String shape : cases) {
            Cost cost = measure(shape, source, warmUpSeconds);
            control = Double.isNaN(control) ? cost.percentOfCore().value() : control;
            table.row(
                    shape,
                    cost.source(),
                    cost.percentOfCore().format(2),
                    Figures.decimal(cost.percentOfCore().value() / control, 1),
                    Figures.decimal(cost.residentMb(), 0),
                    Figures.decimal(cost.traceKbPerSecond(), 0));
        }
        System.out.print(Bench.machine() + "\n" + table);
    }

    private static Cost measure(String shape, String source, int warmUpSeconds)
            throws IOException, InterruptedException {
        Path trace = Files.createTempDirectory("irqledger-").resolve("trace.jsonl");
        List<String> command = new ArrayList<>(List.of(
                Bench.JAVA.toString(),
                "-javaagent:" + Bench.AGENT_JAR + "=source=" + source + ",file=" + trace,
                "-cp",
                System.getProperty("java.class.path"),
                Crowd.class.getName()));
        command.addAll(List.of(shape.split("/", -1)));
        Process crowd = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try {
            crowd.inputReader(StandardCharsets.UTF_8).readLine();
            Thread.sleep(warmUpSeconds * 1000L);
            return watch(
                    Path.of("/proc/"
                            + crowd.children().findFirst().orElseThrow().pid()),
                    trace);
        } finally {
            crowd.getOutputStream().close();
            crowd.waitFor();
            Files.deleteIfExists(trace);
            Files.delete(trace.resolveSibling(""));
        }
    }

    private static Cost watch(Path recorder, Path trace) throws IOException, InterruptedException {
        List<Double> percents = new ArrayList<>();
        long bytesBefore = Files.size(trace);
        for (int second = 0; second < SECONDS_MEASURED; second++) {
            long startNs = System.nanoTime();
            long cpuBeforeNs = cpuNs(recorder);
            Thread.sleep(1000);
            percents.add(100.0 * (cpuNs(recorder) - cpuBeforeNs) / (System.nanoTime() - startNs));
        }
        double kbPerSecond = (Files.size(trace) - bytesBefore) / 1000.0 / SECONDS_MEASURED;
        String peak = SmallFiles.field(SmallFiles.read(recorder.resolve("status")), "VmHWM");
        Bookkeeper books = new Bookkeeper();
        TraceReader.read(List.of(trace), books);
        return new Cost(
                Mean.of(percents),
                Long.parseLong(peak.replaceAll("\\D", "")) / 1024.0,
                kbPerSecond,
                books.ledger().header().source().toString());
    }

    /** All of its threads count: the compiler's, the collector's and the JVM's timers too. */
    private static long cpuNs(Path process) {
        long ns = 0;
        for (String tid : SmallFiles.list(process.resolve("task"))) {
            String schedstat = SmallFiles.read(process.resolve("task/" + tid + "/schedstat"));
            ns += schedstat.isEmpty() ? 0 : Long.parseLong(schedstat.split(" ", -1)[0]);
        }
        return ns;
    }
}
