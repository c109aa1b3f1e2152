package dev.irqledger.report;

import dev.irqledger.diagnose.Diagnosis;
import dev.irqledger.diagnose.Finding;

/** The findings as CSV, one row each, the worst first. */
public final class FindingsCsv {
    private FindingsCsv() {}

    public static String of(Diagnosis diagnosis) {
        Csv csv = new Csv("id", "severity", "lostDatagrams", "lostNs", "title", "evidence", "advice", "prediction");
        for (Finding finding : diagnosis.findings()) {
            csv.row(
                    finding.id(),
                    finding.severity(),
                    finding.impact().lostDatagrams(),
                    finding.impact().lostNs(),
                    finding.title(),
                    finding.evidence(),
                    finding.advice(),
                    finding.prediction() == null ? null : finding.prediction().text());
        }
        return csv.toString();
    }
}
