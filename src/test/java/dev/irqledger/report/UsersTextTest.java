package dev.irqledger.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Thread and device names are users' text, and must stay text. */
class UsersTextTest {
    @Test
    void aSpreadsheetSeesNoFormulaButNegativeNumbersStayNumbers() {
        String csv = new Csv("name", "n")
                .row("=1+1", -5)
                .row(" @SUM(A1)", 0)
                .row("\t-2,\"x\"", 1)
                .toString();

        assertThat(csv.lines()).containsExactly("name,n", "'=1+1,-5", "' @SUM(A1),0", "\"?-2,\"\"x\"\"\",1");
    }

    @Test
    void aTerminalSeesNoControlSequence() {
        Table table = new Table().left("thread");
        table.row("a\u001b[2J\u009b1m\n\u202e\u00e9");

        assertThat(table.toString()).contains("a?[2J?1m??\u00e9");
    }
}
