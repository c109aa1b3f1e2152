package dev.irqledger.experiment;

import dev.irqledger.scheduling.Priority;
import java.util.Locale;

/** The ways in which the lab has the real kernel do receive work. */
public enum Setup {
    /** Softirqs, as the kernel comes. */
    LINUX,
    /** The same, with the charge of the paper's IA, which moves bottom halves, in place of the kernel's. */
    IA,
    /** The same, with the ledger's corrected charge, which moves the interrupts' entry too. */
    CORRECTED,
    /** Threaded NAPI at nice 0. */
    THREADED_NORMAL,
    /** Threaded NAPI above every task. */
    THREADED_HIGH,
    /** Threaded NAPI under {@code enforce}. */
    ISA;

    public boolean threaded() {
        return this != LINUX && !fromLedger();
    }

    /** Whether it differs from the stock kernel only in who keeps the books. */
    public boolean fromLedger() {
        return this == IA || this == CORRECTED;
    }

    /** What the NAPI thread is given, before an enforcer has its say. */
    public Priority napiPriority() {
        return this == THREADED_HIGH ? Priority.fifo(70) : Priority.NORMAL;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
