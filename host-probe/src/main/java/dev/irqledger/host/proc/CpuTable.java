package dev.irqledger.host.proc;

import java.util.Arrays;

/**
 * A cursor over {@code interrupts} or {@code softirqs}: a header naming the CPUs, then rows of a label, counts and a
 * description. The header is read each time, because {@code interrupts} leaves out the CPUs that are offline.
 */
final class CpuTable {
    /** The kernel's own limit on x86. Columns of higher CPUs are ignored. */
    static final int MAX_CPUS = 8192;

    private final ProcText text;
    private int[] cpus = new int[16];
    private long[] counts = new long[16];
    private int columns;
    private int filled;
    private int labelStart;
    private int labelEnd;

    CpuTable(ProcText text) {
        this.text = text;
    }

    void readHeader() {
        columns = 0;
        text.nextLine();
        while (columns < MAX_CPUS && text.take("CPU")) {
            long cpu = text.decimal();
            if (cpu < 0 || cpu >= MAX_CPUS) {
                return;
            }
            if (columns == cpus.length) {
                cpus = Arrays.copyOf(cpus, columns * 2);
                counts = new long[columns * 2];
            }
            cpus[columns++] = (int) cpu;
        }
    }

    boolean nextRow() {
        while (columns > 0 && text.nextLine()) {
            text.hasWord();
            labelStart = text.position();
            labelEnd = text.indexOf(':');
            if (labelEnd > labelStart) {
                // A ten-digit count touches the colon: "IPI0:2768808080".
                text.seek(labelEnd + 1);
                readCounts();
                return true;
            }
        }
        return false;
    }

    private void readCounts() {
        filled = 0;
        while (filled < columns) {
            long count = text.decimal();
            if (count < 0) {
                return;
            }
            counts[filled++] = count;
        }
    }

    /** How many counts this row has: one for each CPU, one in all ({@code ERR}) or none ({@code FIQ}). */
    int counts() {
        return filled;
    }

    int cpu(int column) {
        return cpus[column];
    }

    long count(int column) {
        return counts[column];
    }

    boolean labelIs(String label) {
        int resume = text.position();
        text.seek(labelStart);
        boolean same = labelEnd - labelStart == label.length() && text.take(label);
        text.seek(resume);
        return same;
    }

    /** Stands for the label and the description, so it changes when another device takes over an interrupt's number. */
    long identity() {
        text.hasWord();
        return text.hash(labelStart, labelEnd) * 31 + text.hash(text.position(), text.lineEnd());
    }

    String label() {
        return text.string(labelStart, labelEnd);
    }

    /** The handlers' names, which follow the controller and the trigger after two spaces. */
    String name() {
        String description = text.rest();
        return description.substring(description.lastIndexOf("  ") + 1).strip();
    }
}
