package dev.irqledger.host;

import dev.irqledger.host.proc.HostCounters;
import dev.irqledger.host.proc.SmallFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** To whom the kernel bills the time that it spends in interrupts. */
public enum AccountingMode {
    /** To the thread that was interrupted. */
    TICK("tick"),
    /** To no task: the interrupted thread is delayed but not charged. */
    IRQ_TIME("irq-time"),
    UNKNOWN("unknown");

    private static final Pattern SWITCHED_OFF = Pattern.compile("(^|\\s)tsc=noirqtime(\\s|$)");

    /** A kernel that times interrupts books at least one tick of them in this much work. */
    private static final long ENOUGH_WORK_NS = 60_000_000_000L;

    private final String label;

    AccountingMode(String label) {
        this.label = label;
    }

    /** The name in traces and output. */
    public String label() {
        return label;
    }

    static AccountingMode detect(Path procRoot, Path sysRoot, KernelConfig config) {
        if (config.enabled("CONFIG_VIRT_CPU_ACCOUNTING_NATIVE")) {
            return UNKNOWN;
        }
        boolean builtIn = config.enabled("CONFIG_IRQ_TIME_ACCOUNTING");
        if ((config.found() && !builtIn)
                || SWITCHED_OFF
                        .matcher(SmallFiles.read(procRoot.resolve("cmdline")))
                        .find()) {
            return TICK;
        }
        // A tick cannot land inside a top half, which runs with interrupts off. So time there was timed, not sampled.
        List<HostCounters.Times> times = HostCounters.readTimes(procRoot);
        boolean timed = times.stream().anyMatch(cpu -> cpu.irqNs() > 0);
        if (config.enabled("CONFIG_X86") && tscUnstable(sysRoot)) {
            // x86 stops timing interrupts when it gives up on the TSC; what was booked may date from before.
            return timed ? UNKNOWN : TICK;
        }
        if (timed) {
            return IRQ_TIME;
        }
        if (times.stream().mapToDouble(HostCounters.Times::taskNs).sum() >= ENOUGH_WORK_NS) {
            return TICK;
        }
        return builtIn ? IRQ_TIME : UNKNOWN;
    }

    private static boolean tscUnstable(Path sysRoot) {
        String sources =
                SmallFiles.read(sysRoot.resolve("devices/system/clocksource/clocksource0/available_clocksource"));
        return !sources.isEmpty() && !List.of(sources.split(" ")).contains("tsc");
    }
}
