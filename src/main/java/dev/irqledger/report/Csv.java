package dev.irqledger.report;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.dataformat.csv.CsvGenerator;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A CSV table that a spreadsheet can open safely. */
public final class Csv {
    private static final String FORMULA_STARTS = "=+-@";

    private final List<List<Object>> rows = new ArrayList<>();

    public Csv(String... heads) {
        row((Object[]) heads);
    }

    /** Adds a row. Pass numbers as numbers: text that looks like a formula is given a leading apostrophe. */
    public Csv row(@Nullable Object... cells) {
        List<Object> row = new ArrayList<>();
        for (Object cell : cells) {
            row.add(cell instanceof Number number ? number : inert(cell == null ? "" : cell.toString()));
        }
        rows.add(row);
        return this;
    }

    private static String inert(String cell) {
        String text = Terminal.inert(cell);
        String start = text.stripLeading();
        return !start.isEmpty() && FORMULA_STARTS.indexOf(start.charAt(0)) >= 0 ? "'" + text : text;
    }

    @Override
    public String toString() {
        try {
            return new CsvMapper()
                    .enable(CsvGenerator.Feature.STRICT_CHECK_FOR_QUOTING)
                    .writeValueAsString(rows);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }
}
