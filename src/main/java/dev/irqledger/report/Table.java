package dev.irqledger.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A table for the terminal, with aligned columns. */
public final class Table {
    private static final String GAP = "  ";

    private final List<String> heads = new ArrayList<>();
    private final List<Boolean> rightAligned = new ArrayList<>();
    private final List<List<String>> rows = new ArrayList<>();

    /** Adds columns of words. */
    public Table left(String... columns) {
        return columns(false, columns);
    }

    /** Adds columns of numbers. */
    public Table right(String... columns) {
        return columns(true, columns);
    }

    private Table columns(boolean right, String... columns) {
        for (String head : columns) {
            heads.add(head);
            rightAligned.add(right);
        }
        return this;
    }

    /** Adds a row, with one cell for each column. Cells may hold users' text. */
    public Table row(Object... cells) {
        if (cells.length != heads.size()) {
            throw new IllegalArgumentException(cells.length + " cells for the columns " + heads);
        }
        rows.add(Arrays.stream(cells)
                .map(cell -> Terminal.inert(cell.toString()))
                .toList());
        return this;
    }

    public List<String> heads() {
        return List.copyOf(heads);
    }

    public List<List<String>> rows() {
        return List.copyOf(rows);
    }

    public boolean isRightAligned(int column) {
        return rightAligned.get(column);
    }

    /** The heads and the rows, each ending in a newline. */
    @Override
    public String toString() {
        List<List<String>> lines = new ArrayList<>(rows);
        lines.add(0, heads);
        int[] widths = IntStream.range(0, heads.size())
                .map(column -> lines.stream()
                        .mapToInt(line -> width(line.get(column)))
                        .max()
                        .orElse(0))
                .toArray();
        StringBuilder text = new StringBuilder();
        for (List<String> cells : lines) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                String cell = cells.get(column);
                String padding = " ".repeat(widths[column] - width(cell));
                line.append(rightAligned.get(column) ? padding + cell : cell + padding)
                        .append(GAP);
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }

    private static int width(String cell) {
        return cell.codePointCount(0, cell.length());
    }
}
