package dev.irqledger.host.proc;

/** The fields of a task's {@code stat} file, by their numbers in proc(5). */
final class TaskStat {
    String name = "";
    boolean zombie;
    long userTicks;
    long systemTicks;
    int nice;
    int threads;
    long startTicks;
    int lastCpu;
    int realTimePriority;
    int policy;

    private long nameHash;
    private int nextField;

    /** Returns false, changing nothing, if the text is not a task's {@code stat}. */
    boolean parse(ProcText text) {
        // The name may hold spaces, parentheses and newlines: it ends at the file's last ')'.
        text.asOneLine();
        int open = text.indexOf('(');
        int close = text.lastIndexOf(')');
        if (open < 0 || close < open) {
            return false;
        }
        long hash = text.hash(open + 1, close);
        if (hash != nameHash) {
            nameHash = hash;
            name = text.string(open + 1, close);
        }
        text.seek(close + 1);
        zombie = text.takeWord("Z");
        nextField = zombie ? 4 : 3;
        userTicks = field(text, 14, Long.MAX_VALUE / CounterHistory.USER_TICK_NS);
        systemTicks = field(text, 15, Long.MAX_VALUE / CounterHistory.USER_TICK_NS);
        skipTo(text, 19);
        nice = (text.take("-") ? -1 : 1) * (int) field(text, 19, 20);
        threads = (int) field(text, 20, Integer.MAX_VALUE);
        startTicks = field(text, 22, Long.MAX_VALUE);
        lastCpu = (int) field(text, 39, CpuTable.MAX_CPUS - 1);
        realTimePriority = (int) field(text, 40, 99);
        policy = (int) field(text, 41, Byte.MAX_VALUE);
        return true;
    }

    private long field(ProcText text, int number, long most) {
        skipTo(text, number);
        nextField++;
        long value = text.decimal();
        return value < 0 || value > most ? 0 : value;
    }

    private void skipTo(ProcText text, int number) {
        text.skipWords(number - nextField);
        nextField = number;
    }
}
