package dev.irqledger.paper;

import java.util.Locale;

/** The paper's nine figures. A tick is 10 ms. */
public enum Figure {
    ACCOUNTING_TIME(
            "Time charged to the CPU-bound task",
            "ticks",
            "IA is near optimal; Linux bills the task for all interrupt work"),
    ACCOUNTING_ERROR(
            "Error of the CPU-bound task's charge over the optimal one",
            "%",
            "Linux up to 60%; IA under 20%, mostly under 5%"),
    COMPENSATED_TIME(
            "Time that IA takes from the CPU-bound task, and gives to the server",
            "ticks",
            "three series, whose values are not available"),
    SCHEDULING_EFFECT(
            "Execution time of the CPU-bound task", "ticks", "it grows with the rate on Linux and is flat under ISA"),
    INTERRUPT_TIME("Interrupt work per 110 s", "ticks", "under ISA it all falls in the task's 10 s of sleep"),
    RECEPTION_RATE("Packets that the server receives", "%", "a chart whose values are not available"),
    DEADLINE_MISS(
            "Deadlines that the periodic task misses, under bursts",
            "%",
            "Linux goes from none to all; ISA misses none"),
    BURSTY_OVERHEAD("Interrupt work in 100 s of bursts", "ticks", "ISA spends less at every rate"),
    BURSTY_SERVER("Packets that the server receives, under bursts", "%", "Linux falls to none; ISA stays at 6 to 9%");

    private final String title;
    private final String unit;
    private final String claim;

    Figure(String title, String unit, String claim) {
        this.title = title;
        this.unit = unit;
        this.claim = claim;
    }

    /** Returns what the figure shows. */
    public String title() {
        return title;
    }

    /** Returns the unit of its values. */
    public String unit() {
        return unit;
    }

    /** Returns the paper's result in a few words. */
    public String claim() {
        return claim;
    }

    /** Returns the name in the CSV's {@code figure} column. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
