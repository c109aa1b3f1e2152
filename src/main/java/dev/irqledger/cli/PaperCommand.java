package dev.irqledger.cli;

import dev.irqledger.html.PaperPage;
import dev.irqledger.paper.Paper;
import dev.irqledger.report.PaperReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "paper",
        description = "Simulate the nine figures of Zhang and West's paper, beside its own values.",
        footer = {
            "",
            "Examples:",
            "  irqledger paper",
            "  irqledger paper -o figures.html",
            "  irqledger paper --seed 7 -o figures.csv"
        })
final class PaperCommand implements Runnable {
    @Mixin
    private OutputOptions output;

    @Mixin
    private PageOption page;

    @Option(names = "--seed", paramLabel = "N", description = "Seed of the arrivals (default 1).")
    private long seed = 1;

    @Override
    public void run() {
        Format format = output.format(Format.TEXT, Format.JSON, Format.CSV, Format.HTML);
        page.check(output);
        output.progress("Simulating the paper's experiments at full length, at eight rates...");
        Paper paper = Paper.run(seed);
        output.print(
                switch (format) {
                    case JSON -> PaperReport.json(paper);
                    case CSV -> PaperReport.csv(paper);
                    case HTML -> PaperPage.of(paper);
                    default -> PaperReport.text(paper);
                });
        page.write(() -> PaperPage.of(paper));
    }
}
