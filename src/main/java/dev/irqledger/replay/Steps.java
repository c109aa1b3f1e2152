package dev.irqledger.replay;

/**
 * The time axis of a replay: the recorded intervals end to end, several to a step once a trace is long. Step 0 is a
 * lead-in for the packets that came before the recorder was up.
 */
final class Steps {
    static final int MOST = 1 << 14;

    private final long[] endsNs = new long[MOST + 1];
    private int count = 1;
    private long intervalsInStep = 1;
    private long intervalsInLast = 1;
    private long leadInNs;

    /** Returns the step that takes an interval. */
    int add(long durationNs) {
        if (durationNs == 0) {
            return count - 1;
        }
        if (intervalsInLast >= intervalsInStep) {
            endsNs[count] = endsNs[count - 1];
            count++;
            intervalsInLast = 0;
        }
        intervalsInLast++;
        endsNs[count - 1] = Math.addExact(endsNs[count - 1], durationNs);
        return count - 1;
    }

    /** Returns the step that another is part of after halving. The lead-in stays on its own. */
    static int halved(int step) {
        return (step + 1) / 2;
    }

    void halve() {
        for (int step = 1; step < count; step++) {
            endsNs[halved(step)] = endsNs[step];
        }
        intervalsInLast += count % 2 == 1 ? intervalsInStep : 0;
        intervalsInStep *= 2;
        count = halved(count - 1) + 1;
    }

    void leadIn(long ns) {
        leadInNs = ns;
    }

    int count() {
        return count;
    }

    long intervalsInStep() {
        return intervalsInStep;
    }

    long startNs(int step) {
        return step == 0 ? 0 : endNs(step - 1);
    }

    long endNs(int step) {
        return leadInNs + endsNs[step];
    }

    long lengthNs(int step) {
        return endNs(step) - startNs(step);
    }

    long totalNs() {
        return endNs(count - 1);
    }
}
