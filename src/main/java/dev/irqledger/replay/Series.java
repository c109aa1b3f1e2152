package dev.irqledger.replay;

import java.util.Arrays;

/** A few counters for each step of a recording, in rising order. A step in which all are zero takes no room. */
final class Series {
    private final int columns;
    private int[] steps = new int[0];
    private long[] cells = new long[0];
    private int rows;

    Series(int columns) {
        this.columns = columns;
    }

    /** Adds to a counter of the last step or of a later one. */
    void add(int step, int column, long amount) {
        if (amount == 0) {
            return;
        }
        if (rows == 0 || steps[rows - 1] != step) {
            if (rows == steps.length) {
                steps = Arrays.copyOf(steps, rows + rows / 4 + 4);
                cells = Arrays.copyOf(cells, steps.length * columns);
            }
            steps[rows++] = step;
        }
        int cell = (rows - 1) * columns + column;
        cells[cell] = Math.addExact(cells[cell], amount);
    }

    /** Joins its steps in pairs, as {@link Steps#halve} does. */
    void halve() {
        var joined = new Series(columns);
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                joined.add(Steps.halved(steps[row]), column, get(row, column));
            }
        }
        steps = joined.steps;
        cells = joined.cells;
        rows = joined.rows;
    }

    int rows() {
        return rows;
    }

    int step(int row) {
        return steps[row];
    }

    long get(int row, int column) {
        return cells[row * columns + column];
    }

    long sum(int column) {
        long sum = 0;
        for (int row = 0; row < rows; row++) {
            sum += get(row, column);
        }
        return sum;
    }

    /** Returns one counter for every step. */
    long[] column(int column, int stepCount) {
        long[] values = new long[stepCount];
        for (int row = 0; row < rows; row++) {
            values[steps[row]] = get(row, column);
        }
        return values;
    }
}
