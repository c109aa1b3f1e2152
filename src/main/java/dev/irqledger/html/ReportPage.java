package dev.irqledger.html;

import static dev.irqledger.units.Figures.count;
import static j2html.TagCreator.article;
import static j2html.TagCreator.code;
import static j2html.TagCreator.dd;
import static j2html.TagCreator.dl;
import static j2html.TagCreator.dt;
import static j2html.TagCreator.each;
import static j2html.TagCreator.h3;
import static j2html.TagCreator.header;
import static j2html.TagCreator.span;

import dev.irqledger.diagnose.Diagnosis;
import dev.irqledger.diagnose.Finding;
import dev.irqledger.ledger.Balance;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.SocketLine;
import dev.irqledger.ledger.ThreadLine;
import dev.irqledger.report.LedgerText;
import dev.irqledger.sim.Comparison;
import dev.irqledger.trace.Header;
import dev.irqledger.trace.Host;
import dev.irqledger.units.Figures;
import j2html.tags.DomContent;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The page of {@code report} and {@code demo}. */
public final class ReportPage {
    /** With this many rows in each table, and names of any length, the page stays small. */
    private static final int MOST_ROWS = 250;

    /** More would push the charts far down the page. */
    private static final int OPEN_FINDINGS = 3;

    private final Ledger ledger;
    private final LedgerCharts charts;
    private final Page page;

    private ReportPage(Diagnosis diagnosis) {
        ledger = diagnosis.ledger();
        charts = new LedgerCharts(ledger);
        Header header = ledger.header();
        page = new Page(
                header.process() + " (pid " + header.pid() + ") on "
                        + header.host().name() + ", " + Figures.duration(ledger.durationNs()) + " from "
                        + Wording.instant(header.startedAt()),
                diagnosis.verdict());
    }

    /**
     * Writes the page.
     *
     * @param history has been shown every interval of the diagnosed recording
     * @param replay the recording under other policies, if it was replayed
     */
    public static String of(Diagnosis diagnosis, History history, @Nullable Comparison replay) {
        ReportPage report = new ReportPage(diagnosis);
        report.ledger.warnings().forEach(report.page::warning);
        report.keyFigures();
        report.findings(diagnosis);
        report.charges();
        TimeChart.addTo(report.page, report.ledger.header(), history, report.charts.basis());
        report.sockets();
        if (replay != null) {
            new ComparisonPage(replay).addTo(report.page);
        }
        report.method();
        return report.page.render();
    }

    private void keyFigures() {
        List<SocketLine> sockets = ledger.sockets();
        List<Long> known = sockets.stream()
                .map(SocketLine::received)
                .filter(Objects::nonNull)
                .toList();
        long received = known.stream().mapToLong(Long::longValue).sum();
        long dropped = sockets.stream().mapToLong(SocketLine::dropped).sum();
        boolean complete = known.size() == sockets.size();
        page.keyFigure(
                "Datagrams received",
                known.isEmpty() && !complete ? "unknown" : count(received),
                (complete ? "on " : "on " + count(known.size()) + " of ")
                        + count(sockets.size())
                        + (sockets.size() == 1 ? " socket" : " sockets"));
        page.keyFigure(
                "Dropped at a socket",
                count(dropped),
                dropped > 0 && complete
                        ? Wording.percent((double) dropped / (dropped + received)) + " of arrivals"
                        : "");
        Balance books = ledger.balance();
        page.keyFigure(
                "Receive work on the host",
                charts.work(books.totalNs()),
                books.errorNs() > 0
                        ? "give or take " + Figures.duration(books.errorNs())
                        : Figures.percent((double) books.totalNs(), (double) ledger.durationNs()) + " of one CPU");
        page.keyFigure(
                "Paid for others' packets",
                charts.work(ledger.threads().stream()
                        .mapToLong(ThreadLine::paidForOthersNs)
                        .sum()),
                "by this process's threads");
    }

    private void findings(Diagnosis diagnosis) {
        List<DomContent> cards =
                diagnosis.findings().stream().map(ReportPage::finding).toList();
        if (cards.isEmpty()) {
            return;
        }
        int open = cards.size() <= OPEN_FINDINGS + 1 ? cards.size() : OPEN_FINDINGS;
        DomContent rest = each(cards.stream().skip(open));
        long omitted = diagnosis.omitted();
        page.section(
                "Findings",
                "What is wrong, and what to do",
                "",
                each(cards.stream().limit(open)),
                open == cards.size() ? rest : Blocks.folded(cards.size() - open + " more findings", rest),
                Blocks.guide(
                        omitted == 0 ? "" : "Lesser findings of the same kinds left out: " + count(omitted) + "."));
    }

    private static DomContent finding(Finding finding) {
        String severity = finding.severity().toString();
        var details = dl(dt("Evidence"), dd(finding.evidence()), dt("Remedy"), dd(finding.advice()));
        if (finding.prediction() != null) {
            details.with(dt("Prediction"), dd(finding.prediction().text()));
        }
        return article(
                        header(
                                span(severity).withClass("severity"),
                                code(finding.id().toString())),
                        h3(finding.title()),
                        details)
                .withClasses("finding", "is-" + severity);
    }

    private void charges() {
        page.section(
                "Threads",
                "Linux's charge beside the corrected one",
                charts.basis(),
                charts.threads(),
                Blocks.folded(
                        "Table of " + listed(ledger.threads().size(), "threads"),
                        Blocks.table(LedgerText.threadTable(first(ledger.threads())))));
        page.section("Payers", "Who paid for whom", charts.basis(), charts.transfers(), Blocks.grid(charts.balance()));
    }

    private void sockets() {
        List<SocketLine> sockets = ledger.sockets();
        if (!sockets.isEmpty()) {
            page.section(
                    "Sockets",
                    "Sockets",
                    charts.basis(),
                    Blocks.guide(sockets.size() > MOST_ROWS ? "Showing " + listed(sockets.size(), "sockets") : ""),
                    Blocks.table(LedgerText.socketTable(first(sockets))));
        }
    }

    private static <T> List<T> first(List<T> lines) {
        return lines.subList(0, Math.min(MOST_ROWS, lines.size()));
    }

    private static String listed(int all, String what) {
        return all <= MOST_ROWS
                ? "all " + what
                : "the " + MOST_ROWS + " " + what + " with the most receive work; --format json has all " + count(all);
    }

    private void method() {
        Header header = ledger.header();
        Host host = header.host();
        List<String> method = new ArrayList<>(ledger.method());
        method.add("Paid is receive work that ran while a thread was on the CPU. Caused is receive work done for its "
                + "sockets, dropped packets included. IA is what Zhang and West's interrupt accounting would charge.");
        method.add("Recorded by irqledger " + header.tool() + " with source=" + header.source() + " on Linux "
                + host.kernel() + ", " + host.cpus() + " x " + host.cpuModel() + ", " + host.accounting()
                + " accounting.");
        page.section("Method", "What was measured, and what estimated", "", Blocks.sentences(method));
    }
}
