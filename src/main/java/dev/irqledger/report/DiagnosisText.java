package dev.irqledger.report;

import dev.irqledger.diagnose.Diagnosis;
import dev.irqledger.diagnose.Finding;
import dev.irqledger.units.Figures;

/** A whole report for a terminal. The answer comes last, where a reader's eye is when the output stops. */
public final class DiagnosisText {
    private static final String INDENT = "   ";

    private DiagnosisText() {}

    /** The ledger, who paid for whom, the findings and the verdict. */
    public static String of(Diagnosis diagnosis) {
        return LedgerText.of(diagnosis.ledger()) + "\n" + Terminal.paragraph("", WhoPaid.sentence(diagnosis.ledger()))
                + "\n" + findings(diagnosis);
    }

    /** The findings and the verdict alone. */
    public static String findings(Diagnosis diagnosis) {
        StringBuilder text = new StringBuilder();
        int rank = 0;
        for (Finding finding : diagnosis.findings()) {
            text.append(finding(++rank, finding)).append('\n');
        }
        if (diagnosis.omitted() > 0) {
            text.append("(" + Figures.count(diagnosis.omitted()) + " lesser findings of these kinds are left out)\n\n");
        }
        return text.append(Terminal.paragraph("Verdict: ", diagnosis.verdict())).toString();
    }

    private static String finding(int rank, Finding finding) {
        Finding.Prediction prediction = finding.prediction();
        return rank + ". " + finding.id() + " (" + finding.severity() + ")\n"
                + Terminal.paragraph(INDENT, finding.title() + " " + finding.evidence())
                + Terminal.paragraph(INDENT + "Remedy: ", finding.advice())
                + (prediction == null ? "" : Terminal.paragraph(INDENT, prediction.text()));
    }
}
