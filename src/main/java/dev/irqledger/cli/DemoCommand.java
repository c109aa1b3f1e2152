package dev.irqledger.cli;

import dev.irqledger.diagnose.Diagnosis;
import dev.irqledger.html.History;
import dev.irqledger.html.ReportPage;
import dev.irqledger.input.BadInputException;
import dev.irqledger.input.FileProblem;
import dev.irqledger.lab.Demo;
import dev.irqledger.replay.Excerpt;
import dev.irqledger.replay.Replay;
import dev.irqledger.replay.WhatIf;
import dev.irqledger.report.ComparisonData;
import dev.irqledger.report.ComparisonText;
import dev.irqledger.report.Json;
import dev.irqledger.report.LedgerJson;
import dev.irqledger.report.LedgerText;
import dev.irqledger.report.Terminal;
import dev.irqledger.report.WhoPaid;
import dev.irqledger.sim.Comparison;
import dev.irqledger.sim.Lineup;
import dev.irqledger.sim.Policy;
import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.CalibrationFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        description = {
            "Record a demo server under load, print its ledger, and replay it.",
            "Its traffic stays on loopback, and as root in a private network namespace."
        },
        footer = {
            "",
            "Examples:",
            "  sudo irqledger demo              a bystander pays for the packets",
            "  irqledger demo                   on plain loopback, where the sender pays",
            "  irqledger demo --keep demo-run   keep the trace, to try report and replay on it"
        })
final class DemoCommand implements Callable<Integer> {
    private static final String PAGE = "irqledger-demo.html";

    @Option(names = "--duration", paramLabel = "TIME", description = "How long to send, from 1s to 1m (default 5s).")
    private Duration duration = Duration.ofSeconds(5);

    @Option(names = "--keep", paramLabel = "FOLDER", description = "Keep the trace and the calibration in FOLDER.")
    private @Nullable Path keep;

    @Mixin
    private OutputOptions output;

    private record Document(List<String> notes, String whoPaid, Object report, Object replay) {}

    @Override
    public Integer call() throws IOException {
        Format format = output.format(Format.TEXT, Format.JSON, Format.HTML);
        if (duration.compareTo(Duration.ofSeconds(1)) < 0 || duration.compareTo(Duration.ofMinutes(1)) > 0) {
            throw new BadInputException("--duration must be between 1s and 1m");
        }
        Path trace = newTrace();
        Demo.Result demo = Demo.record(trace, duration, output::progress);
        CalibrationFile calibration = demo.calibration();
        Calibration costs = calibration == null ? null : calibration.costs();

        output.progress("Keeping the books, and replaying the recording through the simulated kernel...");
        History history = new History();
        Diagnosis diagnosis = Diagnosis.of(List.of(trace), costs, history);
        diagnosis.ledger().warnings().forEach(output::warn);
        Comparison replay = replay(trace, costs);
        String page = ReportPage.of(diagnosis, history, replay);
        String whoPaid = WhoPaid.sentence(diagnosis.ledger());
        if (keep != null) {
            announceKept(trace, calibration);
        }
        if (format == Format.HTML) {
            output.print(page);
        } else if (format == Format.JSON) {
            output.print(Json.of(new Document(
                    demo.notes(),
                    whoPaid,
                    Json.embedded(LedgerJson.of(diagnosis)),
                    Json.embedded(ComparisonData.json(replay)))));
        } else {
            String saved = save(page);
            output.print(String.join(
                    "\n",
                    "",
                    LedgerText.of(diagnosis.ledger()),
                    ComparisonText.of(replay),
                    demo.notes().stream()
                            .map(note -> Terminal.paragraph("", note))
                            .collect(Collectors.joining("\n")),
                    Terminal.paragraph("", saved),
                    Terminal.paragraph("", whoPaid)));
        }
        return 0;
    }

    private Path newTrace() throws IOException {
        if (keep == null) {
            Path folder = Files.createTempDirectory("irqledger-demo");
            folder.toFile().deleteOnExit();
            folder.resolve("demo.jsonl").toFile().deleteOnExit();
            return folder.resolve("demo.jsonl");
        }
        Path trace = keep.resolve("demo.jsonl");
        try {
            Files.createDirectories(keep);
        } catch (IOException e) {
            throw new BadInputException(keep + ": cannot make this folder: " + FileProblem.describe(e), e);
        }
        OutputOptions.checkWritable(trace);
        return trace;
    }

    /** The assumptions are left to {@code replay}, which prints them, so that the demo's end fits on a screen. */
    private Comparison replay(Path trace, @Nullable Calibration costs) {
        Replay replay = Replay.read(List.of(trace), Excerpt.WHOLE, costs, output::warn);
        Comparison full = replay.plan(new WhatIf()).compare(Lineup.of(replay.recordedPolicy(), Policy.ISA));
        return new Comparison("Replay of the recording", full.recorded(), full.runs(), List.of());
    }

    private void announceKept(Path trace, @Nullable CalibrationFile calibration) throws IOException {
        String option = calibration == null
                ? ""
                : " --calibration " + Files.writeString(trace.resolveSibling("calibration.json"), calibration.toJson());
        output.progress("Kept the trace. Try: irqledger report " + trace + option);
    }

    /** The demo may be started anywhere, so a folder that takes no file costs only the page. */
    private static String save(String page) {
        try {
            OutputOptions.checkWritable(Path.of(PAGE));
            return "Charts and findings: "
                    + Files.writeString(Path.of(PAGE), page).toAbsolutePath();
        } catch (IOException | BadInputException e) {
            return "No page was written (" + e.getMessage() + "); -o FILE.html puts one elsewhere.";
        }
    }
}
