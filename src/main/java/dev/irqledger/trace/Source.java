package dev.irqledger.trace;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** Where a trace's receive work comes from. */
public enum Source {
    /** Counters that anyone may read, from which the ledger estimates the work. */
    PROC,
    /** Each bottom half timed in the kernel. */
    EBPF;

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
