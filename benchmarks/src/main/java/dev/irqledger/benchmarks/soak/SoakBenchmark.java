package dev.irqledger.benchmarks.soak;

import dev.irqledger.benchmarks.Bench;
import dev.irqledger.benchmarks.Scratch;
import dev.irqledger.host.proc.SmallFiles;
import dev.irqledger.ledger.Bookkeeper;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.ThreadLine;
import dev.irqledger.report.Table;
import dev.irqledger.trace.TraceReader;
import dev.irqledger.units.Figures;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** {@code benchmarks/run soak [MINUTES [SOURCE]]}: a {@link Churner} with the agent, beside one without. */
public final class SoakBenchmark {
    private static final int PERIODS = 10;

    private SoakBenchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        int periodSeconds = (args.length == 0 ? 10 : Integer.parseInt(args[0])) * 60 / PERIODS;
        String options = "source=" + (args.length > 1 ? args[1] : "auto") + ",file=";
        System.out.println(Bench.machine());
        System.out.println(Churner.THREADS_PER_SECOND + " threads and "
                + Churner.THREADS_PER_SECOND * Churner.SOCKETS_EACH + " sockets come and go each second.");
        try (Scratch scratch = new Scratch()) {
            Path trace = scratch.folder().resolve("soak.jsonl.gz");
            Process control = churner(periodSeconds, "-Dcontrol");
            Process observed = churner(periodSeconds, "-javaagent:" + Bench.AGENT_JAR + "=" + options + trace);
            try {
                System.out.print(watch(control, observed, periodSeconds));
                observed.getOutputStream().close();
                long read = nextNumber(observed);
                observed.waitFor();
                System.out.println(audit(trace, read));
            } finally {
                control.destroy();
                observed.destroy();
            }
        }
    }

    private static Process churner(int periodSeconds, String jvmOption) throws IOException {
        // The young generation is small enough to be all in use within the first period.
        return new ProcessBuilder(
                        Bench.JAVA.toString(),
                        "-XX:+UseSerialGC",
                        "-Xmn8m",
                        jvmOption,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Churner.class.getName(),
                        Integer.toString(PERIODS),
                        Integer.toString(periodSeconds))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    private static Table watch(Process control, Process observed, int periodSeconds) throws IOException {
        Table table = new Table()
                .right("s", "control: heap MB", "RSS MB", "fds")
                .right("with agent: heap MB", "RSS MB", "fds")
                .right("recorder: RSS MB", "fds");
        for (int period = 1; period <= PERIODS; period++) {
            String controlHeap = megabytes(nextNumber(control));
            String observedHeap = megabytes(nextNumber(observed));
            long recorder = observed.children()
                    .findAny()
                    .orElseThrow(() -> new IOException("the recorder has gone"))
                    .pid();
            table.row(
                    period * periodSeconds,
                    controlHeap,
                    resident(control.pid()),
                    descriptors(control.pid()),
                    observedHeap,
                    resident(observed.pid()),
                    descriptors(observed.pid()),
                    resident(recorder),
                    descriptors(recorder));
            System.err.println("soak: " + period + " of " + PERIODS);
        }
        return table;
    }

    private static String audit(Path trace, long read) {
        Bookkeeper bookkeeper = new Bookkeeper();
        TraceReader.read(List.of(trace), bookkeeper);
        Ledger ledger = bookkeeper.ledger();
        long counted =
                ledger.threads().stream().mapToLong(ThreadLine::datagrams).sum();
        return "The application read " + Figures.count(read) + " datagrams; the ledger has " + Figures.count(counted)
                + ", and " + Figures.count(ledger.lostDatagrams()) + " lost. Source: "
                + ledger.header().source() + ". Warnings: " + ledger.warnings();
    }

    private static long nextNumber(Process churner) throws IOException {
        return Long.parseLong(churner.inputReader().readLine());
    }

    private static String resident(long pid) {
        String kibibytes = SmallFiles.field(SmallFiles.read(Path.of("/proc/" + pid + "/status")), "VmRSS");
        return megabytes(Long.parseLong(kibibytes.replace(" kB", "")) << 10);
    }

    private static int descriptors(long pid) {
        return SmallFiles.list(Path.of("/proc/" + pid + "/fd")).length;
    }

    private static String megabytes(long bytes) {
        return Figures.decimal(bytes / 1e6, 1);
    }
}
