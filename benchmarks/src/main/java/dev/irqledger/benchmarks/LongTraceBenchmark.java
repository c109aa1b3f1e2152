package dev.irqledger.benchmarks;

import dev.irqledger.report.Table;
import dev.irqledger.trace.Source;
import dev.irqledger.units.Figures;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * {@code report -o page.html} on a day of 200 threads and on a tenth of that, in a 256 MB heap. The control is reading
 * the same file and doing nothing with it.
 *
 * <p>Arguments: {@code [ebpf|proc [ACTIVE_THREADS [FOLDER]]]}. Traces in a FOLDER are kept and used again; otherwise
 * each is written to the temporary folder and deleted. A day takes up to 18 GB.
 */
public final class LongTraceBenchmark {
    private static final List<Duration> LENGTHS = List.of(Duration.ofMinutes(144), Duration.ofHours(24));
    private static final Pattern HEAP_AFTER_COLLECTION = Pattern.compile("->(\\d+)M\\(");

    private LongTraceBenchmark() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Source source = arguments.length > 0 ? Source.valueOf(arguments[0].toUpperCase(Locale.ROOT)) : Source.EBPF;
        int active = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 40;
        if (active <= GeneratedTrace.READERS || active > GeneratedTrace.THREADS) {
            throw new IllegalArgumentException("ACTIVE_THREADS must be from 9 to 200");
        }
        System.out.println(Bench.machine());
        System.out.println("source=" + source + ", " + active + " of 200 threads active in each interval of 100 ms");
        Table table =
                new Table().right("hours", "trace MB", "report s", "reading alone s", "ratio", "heap MB", "page MB");
        Path scratch = Files.createTempDirectory("irqledger-long-trace");
        scratch.toFile().deleteOnExit();
        for (Duration length : LENGTHS) {
            String name = source + "-" + active + "-" + length.toMinutes() + "min.jsonl";
            Path trace = arguments.length > 2 ? Path.of(arguments[2], name) : temporary(scratch, name);
            if (!Files.exists(trace)) {
                new GeneratedTrace(source, active).write(trace, length);
            }
            measure(trace, length, scratch, table);
        }
        System.out.print(table);
        System.out.println("Heap is the most in use after any collection. Targets for 24 hours: 30 s, 256 MB, 5 MB.");
    }

    /** Deleted on Ctrl-C too. */
    private static Path temporary(Path folder, String name) {
        Path file = folder.resolve(name);
        file.toFile().deleteOnExit();
        return file;
    }

    private static void measure(Path trace, Duration length, Path scratch, Table table)
            throws IOException, InterruptedException {
        long startNs = System.nanoTime();
        try (InputStream in = Files.newInputStream(trace)) {
            in.transferTo(OutputStream.nullOutputStream());
        }
        double controlSeconds = (System.nanoTime() - startNs) / 1e9;

        Path page = temporary(scratch, "page.html");
        Path log = temporary(scratch, "gc.log");
        // The collector is the launcher's.
        ProcessBuilder report = new ProcessBuilder(
                        Bench.JAVA.toString(),
                        "-XX:+UseSerialGC",
                        "-Xmx256m",
                        "-Xlog:gc:file=" + log + "::filecount=0",
                        "-jar",
                        Bench.CLI_JAR.toString(),
                        "report",
                        trace.toString(),
                        "-o",
                        page.toString())
                .inheritIO();
        startNs = System.nanoTime();
        int exit = report.start().waitFor();
        double seconds = (System.nanoTime() - startNs) / 1e9;

        long burstPps = GeneratedTrace.BURST_DROPS * 1_000_000_000 / GeneratedTrace.INTERVAL_NS;
        if (exit != 0 || !Files.readString(page).contains(",0," + burstPps + ",0,")) {
            throw new IllegalStateException("report failed, or its timeline lost the burst; exit " + exit);
        }
        long heapMb = HEAP_AFTER_COLLECTION
                .matcher(Files.readString(log))
                .results()
                .mapToLong(result -> Long.parseLong(result.group(1)))
                .max()
                .orElseThrow();
        table.row(
                Figures.decimal(length.toMinutes() / 60.0, 1),
                Figures.count(Files.size(trace) / 1_000_000),
                Figures.decimal(seconds, 1),
                Figures.decimal(controlSeconds, 2),
                Figures.decimal(seconds / controlSeconds, 1),
                heapMb,
                Figures.decimal(Files.size(page) / 1e6, 2));
    }
}
