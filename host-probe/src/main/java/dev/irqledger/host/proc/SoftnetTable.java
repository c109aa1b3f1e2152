package dev.irqledger.host.proc;

/** A cursor over {@code net/softnet_stat}: one row of hexadecimal 32-bit counters for each online CPU. */
final class SoftnetTable {
    private static final int RECEIVED_RPS = 9;
    private static final int CPU = 12;

    private final ProcText text;
    private final long[] columns = new long[CPU + 1];

    SoftnetTable(ProcText text) {
        this.text = text;
    }

    boolean nextRow() {
        while (text.nextLine()) {
            for (int i = 0; i < columns.length; i++) {
                columns[i] = text.hex();
            }
            if (squeezed() >= 0 && processed() >= 0 && dropped() >= 0 && columns[CPU] < CpuTable.MAX_CPUS) {
                return true;
            }
        }
        return false;
    }

    /** The row's CPU, or -1 before Linux 5.10, where the n-th row is that of the n-th online CPU. */
    int cpu() {
        return (int) columns[CPU];
    }

    long processed() {
        return columns[0];
    }

    long dropped() {
        return columns[1];
    }

    long squeezed() {
        return columns[2];
    }

    long receivedRps() {
        return Math.max(0, columns[RECEIVED_RPS]);
    }
}
