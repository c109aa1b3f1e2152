package dev.irqledger.host.proc;

/** A cursor over the rows of {@code /proc/stat} that give each online CPU's time, in USER_HZ ticks. */
final class StatTable {
    static final int USER = 0;
    static final int NICE = 1;
    static final int SYSTEM = 2;
    static final int IDLE = 3;
    static final int IOWAIT = 4;
    static final int IRQ = 5;
    static final int SOFTIRQ = 6;

    private final ProcText text;
    private final long[] ticks = new long[SOFTIRQ + 1];
    private int cpu;

    StatTable(ProcText text) {
        this.text = text;
    }

    boolean nextRow() {
        while (text.nextLine()) {
            long number = text.take("cpu") && !text.atWordEnd() ? text.decimal() : ProcText.NONE;
            if (number >= 0 && number < CpuTable.MAX_CPUS) {
                cpu = (int) number;
                for (int i = 0; i < ticks.length; i++) {
                    ticks[i] = text.decimal();
                }
                return true;
            }
        }
        return false;
    }

    int cpu() {
        return cpu;
    }

    /** Negative where the column is missing or has underflowed. */
    long ticks(int column) {
        return ticks[column];
    }
}
