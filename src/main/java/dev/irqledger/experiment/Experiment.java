package dev.irqledger.experiment;

import dev.irqledger.scheduling.Priority;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The paper's two experiments, and their mirror image, in which the reader matters more than the CPU-bound task. */
public enum Experiment {
    CONSTANT("Constant", "A constant rate of packets", new Load(40, 10, 0, Priority.NORMAL), 1),
    BURSTY("Bursty", "Bursts of packets", new Load(70, 0, Load.MEAN_BURST, Priority.NORMAL), 2),
    URGENT("Urgent", "A reader above the CPU-bound task", new Load(40, 0, 0, Priority.fifo(60)), 1);

    private final String label;
    private final String title;

    @SuppressWarnings("ImmutableEnumChecker") // a record of numbers and a Priority
    private final Load load;

    private final int lengths;

    Experiment(String label, String title, Load load, int lengths) {
        this.label = label;
        this.title = title;
        this.load = load;
        this.lengths = lengths;
    }

    public String label() {
        return label;
    }

    public String title() {
        return title;
    }

    /** A trial lasts {@code lengthNs}, or a multiple of it where chance plays a larger part. */
    public Trial trial(Setup setup, int ratePps, long lengthNs) {
        return new Trial(load, setup, ratePps, lengths * lengthNs);
    }

    /** The ledger changes the charge and not the schedule, so it appears only where the charge is the subject. */
    public List<Setup> setups() {
        return Stream.of(Setup.values())
                .filter(setup -> !setup.fromLedger() || this == CONSTANT)
                .toList();
    }

    /** What is run, in a sentence. */
    public String description() {
        String traffic =
                load.meanBurst() > 0 ? "Bursts of " + load.meanBurst() + " packets on average" : "Even traffic";
        String rhythm = load.periodic()
                ? " ms of work every " + Load.PERIOD_MS + " ms, due after " + Load.DEADLINE_MS + " ms."
                : " ms of work and " + load.sleepMs() + " ms of sleep in turn.";
        return traffic + " for a reader at " + load.reader() + ". On its CPU a task at " + Load.CPU_BOUND + " has "
                + load.workMs() + rhythm;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
