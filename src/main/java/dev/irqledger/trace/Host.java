package dev.irqledger.trace;

import com.fasterxml.jackson.annotation.JsonEnumDefaultValue;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;

/**
 * The recorded machine.
 *
 * @param tickHz the kernel's tick rate, or 0 where it does not tell
 * @param clock {@code tsc}, or the name of the clock that stands in for it
 * @param rmemMax the cap on a requested {@code SO_RCVBUF}, or 0 if unknown
 */
public record Host(
        String name,
        String kernel,
        String cpuModel,
        int cpus,
        int tickHz,
        Accounting accounting,
        String clock,
        long clockHz,
        boolean clockInvariant,
        List<String> nics,
        long rmemMax) {

    /** The default of the kernel's own configuration, and of Debian and Amazon Linux. */
    public static final int USUAL_TICK_HZ = 250;

    /** The length of a tick, assuming the usual rate where the real one is unknown. */
    public long tickNs() {
        return 1_000_000_000L / (tickHz > 0 ? tickHz : USUAL_TICK_HZ);
    }

    /** Whether interrupt time goes into the interrupted task's charge. */
    public boolean billsInterrupts() {
        return accounting != Accounting.IRQ_TIME;
    }

    /** Whom the kernel bills for interrupt time. */
    public enum Accounting {
        /** The interrupted task. */
        TICK,
        /** No task: {@code CONFIG_IRQ_TIME_ACCOUNTING} is in effect. */
        IRQ_TIME,
        /** The kernel's configuration was unreadable; treated as {@link #TICK}. */
        @JsonEnumDefaultValue
        UNKNOWN;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }
}
