package dev.irqledger.top;

import static dev.irqledger.diagnose.WrittenRun.MS;
import static dev.irqledger.diagnose.WrittenRun.READER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.diagnose.Diagnostician;
import dev.irqledger.diagnose.WrittenRun;
import dev.irqledger.ledger.Ledger;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrameTest {
    private final Diagnostician books = Diagnostician.live(interval -> {});
    private final WrittenRun run = new WrittenRun(books);

    @Test
    void itShowsRatesSinceTheFrameBeforeNotTotals() {
        run.times(10, r -> r.traffic(900, 900).ran(READER, 90 * MS, 0));
        Ledger before = books.diagnosis().ledger();
        run.times(5, r -> r.traffic(200, 200).interrupts(1, 200, 0).ran(READER, 25 * MS, 0));

        List<String> lines = new Frame(before, books.diagnosis()).whole();

        // 2,000 packets a second at 2 us are 0.4% of a CPU.
        assertThat(lines.get(3).split(" +", -1))
                .containsExactly("reader", "10", "2,000", "25.0", "0.0", "0.0", "0.4", "25.4");
    }

    @ParameterizedTest
    @CsvSource({"80, 24", "200, 100", "20, 5", "1, 1"})
    void itFillsAnyScreenAndNeverOverflowsIt(int columns, int rows) {
        Ledger before = books.diagnosis().ledger();
        for (int i = 1; i <= 60; i++) {
            run.thread(100 + i, "\uD83D\uDE00".repeat(2 * i)).socket(i, i).read(100 + i, i, i);
        }
        run.times(30, r -> r.traffic(1000, 10));

        List<String> lines = new Frame(before, books.diagnosis()).fitted(columns, rows);

        assertThat(lines).hasSize(rows).allMatch(line -> line.codePoints().count() <= columns);
        if (columns >= 80) {
            assertThat(String.join("\n", lines)).contains("corrected%", "/61)", "127.0.0.1:9000", "slow-reader");
        }
    }
}
