package dev.irqledger.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.diagnose.Diagnosis;
import dev.irqledger.diagnose.Diagnostician;
import dev.irqledger.html.History;
import dev.irqledger.html.ReportPage;
import dev.irqledger.input.Input;
import dev.irqledger.ledger.Balance;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.ThreadLine;
import dev.irqledger.report.DiagnosisText;
import dev.irqledger.report.LedgerJson;
import dev.irqledger.trace.TraceReader;
import java.util.stream.LongStream;

/** A trace is refused, or gives books that balance, a report in each form, and a replay. */
public final class TraceTarget {
    private TraceTarget() {}

    public static void fuzzerTestOneInput(byte[] data) {
        Outcomes.readOrRefused(data, TraceTarget::report);
        Outcomes.readOrRefused(data, Outcomes::replays);
    }

    private static void report(Input input) {
        var history = new History();
        var diagnostician = new Diagnostician(null, history);
        TraceReader.read(input, diagnostician);
        Diagnosis diagnosis = diagnostician.diagnosis();
        balances(diagnosis.ledger());
        DiagnosisText.of(diagnosis);
        LedgerJson.of(diagnosis);
        ReportPage.of(diagnosis, history, null);
    }

    private static void balances(Ledger ledger) {
        Balance all = ledger.balance();
        assertThat(all.totalNs())
                .isNotNegative()
                .isEqualTo(all.causedByThreadsNs() + all.causedUnreadNs() + all.unattributedNs());
        for (ThreadLine line : ledger.threads()) {
            LongStream.of(line.datagrams(), line.linuxNs(), line.paidNs(), line.causedNs(), line.correctedNs())
                    .forEach(figure -> assertThat(figure).as("%s", line).isNotNegative());
        }
    }
}
