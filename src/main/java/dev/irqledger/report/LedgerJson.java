package dev.irqledger.report;

import dev.irqledger.diagnose.Diagnosis;
import dev.irqledger.ledger.Ledger;
import java.util.LinkedHashMap;
import java.util.Map;

/** The ledger and its findings as JSON. */
public final class LedgerJson {
    private static final int MAX_TRANSFERS = 1000;

    private LedgerJson() {}

    public static String of(Diagnosis diagnosis) {
        Ledger ledger = diagnosis.ledger();
        Map<String, Object> report = new LinkedHashMap<>();
        report.put("source", ledger.header().source());
        report.put("fallback", ledger.header().fallback());
        report.put("pid", ledger.header().pid());
        report.put("startedAt", ledger.header().startedAt());
        report.put("durationNs", ledger.durationNs());
        report.put("healthy", diagnosis.healthy());
        report.put("verdict", diagnosis.verdict());
        report.put("findings", diagnosis.findings());
        report.put("omittedFindings", diagnosis.omitted());
        report.put("threads", ledger.threads());
        report.put("sockets", ledger.sockets());
        report.put("transfers", ledger.transfers().stream().limit(MAX_TRANSFERS).toList());
        report.put("balance", ledger.balance());
        report.put("lostDatagrams", ledger.lostDatagrams());
        report.put("lostWorkNs", ledger.lostWorkNs());
        report.put("method", ledger.method());
        report.put("warnings", ledger.warnings());
        report.put("host", ledger.header().host());
        return Json.of(report);
    }
}
