package dev.irqledger.cli;

import dev.irqledger.diagnose.Diagnosis;
import dev.irqledger.html.History;
import dev.irqledger.html.ReportPage;
import dev.irqledger.input.BadInputException;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.report.DiagnosisText;
import dev.irqledger.report.FindingsCsv;
import dev.irqledger.report.LedgerCsv;
import dev.irqledger.report.LedgerJson;
import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.CalibrationFile;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "report",
        description = "Print a trace's ledger and findings.",
        footer = {
            "",
            "Examples:",
            "  irqledger report run.jsonl",
            "  irqledger report run*.jsonl.gz -o run.html",
            "  irqledger report run.jsonl --format csv --table findings",
            "  irqledger report - --format json < run.jsonl"
        })
final class ReportCommand implements Runnable {
    @Parameters(
            paramLabel = "TRACE",
            arity = "1..*",
            description = "A trace, or the parts of a rotated one; - is standard input.")
    private List<Path> traces;

    @Option(
            names = "--calibration",
            paramLabel = "FILE",
            description = "Costs from 'irqledger calibrate', in place of those in the trace.")
    private @Nullable Path calibration;

    @Option(names = "--table", paramLabel = "TABLE", description = "What a CSV lists: threads (default) or findings.")
    private @Nullable CsvTable table;

    @Mixin
    private OutputOptions output;

    private enum CsvTable {
        THREADS,
        FINDINGS
    }

    @Override
    public void run() {
        Format format = output.format(Format.TEXT, Format.JSON, Format.CSV, Format.HTML);
        if (table != null && format != Format.CSV) {
            throw new BadInputException("--table picks the table of a CSV report; add --format csv");
        }
        Calibration costs =
                calibration == null ? null : CalibrationFile.read(calibration).costs();
        History history = new History();
        Diagnosis diagnosis = Diagnosis.of(traces, costs, format == Format.HTML ? history : interval -> {});
        Ledger ledger = diagnosis.ledger();
        ledger.warnings().forEach(output::warn);
        output.print(
                switch (format) {
                    case JSON -> LedgerJson.of(diagnosis);
                    case CSV -> table == CsvTable.FINDINGS ? FindingsCsv.of(diagnosis) : LedgerCsv.of(ledger);
                    case HTML -> ReportPage.of(diagnosis, history, null);
                    default -> DiagnosisText.of(diagnosis);
                });
    }
}
