package dev.irqledger.cli;

import dev.irqledger.ledger.Bookkeeper;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.report.LedgerCsv;
import dev.irqledger.report.LedgerJson;
import dev.irqledger.report.LedgerText;
import dev.irqledger.report.Terminal;
import dev.irqledger.report.WhoPaid;
import dev.irqledger.trace.TraceReader;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "report",
        description = "Print a trace's ledger and findings.",
        footer = {
            "",
            "Examples:",
            "  irqledger report run.jsonl",
            "  irqledger report run*.jsonl.gz -o run.html",
            "  irqledger report - --format json < run.jsonl"
        })
final class ReportCommand implements Runnable {
    @Parameters(
            paramLabel = "TRACE",
            arity = "1..*",
            description = "A trace, or the parts of a rotated one; - is standard input.")
    private List<Path> traces;

    @Mixin
    private OutputOptions output;

    @Override
    public void run() {
        Format format = output.format(Format.TEXT, Format.JSON, Format.CSV);
        Bookkeeper books = new Bookkeeper();
        TraceReader.read(traces, books);
        Ledger ledger = books.ledger();
        ledger.warnings().forEach(output::warn);
        output.print(
                switch (format) {
                    case JSON -> LedgerJson.of(ledger, List.of());
                    case CSV -> LedgerCsv.of(ledger);
                    default -> LedgerText.of(ledger) + "\n" + Terminal.paragraph("", WhoPaid.sentence(ledger));
                });
    }
}
