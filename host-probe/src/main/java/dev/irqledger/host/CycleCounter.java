package dev.irqledger.host;

import com.sun.jna.Function;
import dev.irqledger.host.proc.SmallFiles;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/** The processor's time-stamp counter, or {@code System.nanoTime} where there is none or native calls fail. */
public final class CycleCounter {
    private static final long MEASURING_NS = 20_000_000;
    private static final Object[] NO_ARGUMENTS = {};

    private static final CycleCounter INSTANCE = detect();

    private final String name;
    private final LongSupplier counter;
    private final long frequencyHz;
    private final boolean invariant;

    private CycleCounter(String name, LongSupplier counter, long frequencyHz, boolean invariant) {
        this.name = name;
        this.counter = counter;
        this.frequencyHz = frequencyHz;
        this.invariant = invariant;
    }

    /** The first call takes 20 ms, to measure the frequency. */
    public static CycleCounter get() {
        return INSTANCE;
    }

    public long read() {
        return counter.getAsLong();
    }

    /** {@code tsc}, or the fallback's name: {@code nanoTime}. */
    public String name() {
        return name;
    }

    public long frequencyHz() {
        return frequencyHz;
    }

    /** Whether it keeps its rate through frequency changes and sleep states. */
    public boolean invariant() {
        return invariant;
    }

    private static CycleCounter detect() {
        Function rdtsc = MachineCode.map(MachineCode.TSC_TO_RAX + "c3"); // ret
        if (rdtsc == null) {
            return new CycleCounter("nanoTime", System::nanoTime, 1_000_000_000, true);
        }
        LongSupplier tsc = () -> rdtsc.invokeLong(NO_ARGUMENTS);
        String flags = SmallFiles.field(SmallFiles.read(HostFacts.PROC.resolve("cpuinfo")), "flags");
        boolean invariant = List.of(flags.split(" ")).containsAll(List.of("constant_tsc", "nonstop_tsc"));
        return new CycleCounter("tsc", tsc, measureHz(tsc), invariant);
    }

    private static long measureHz(LongSupplier tsc) {
        Reading first = Reading.take(tsc);
        while (System.nanoTime() - first.ns() < MEASURING_NS) {
            LockSupport.parkNanos(MEASURING_NS);
        }
        Reading last = Reading.take(tsc);
        return Math.round(1e9 * (last.cycles() - first.cycles()) / (last.ns() - first.ns()));
    }

    /** Both clocks at one instant: the tightest of several tries, since any one may be interrupted. */
    private record Reading(long cycles, long ns) {
        static Reading take(LongSupplier tsc) {
            Reading best = new Reading(0, 0);
            long narrowest = Long.MAX_VALUE;
            for (int i = 0; i < 20; i++) {
                long before = System.nanoTime();
                long cycles = tsc.getAsLong();
                long width = System.nanoTime() - before;
                if (width < narrowest) {
                    narrowest = width;
                    best = new Reading(cycles, before + width / 2);
                }
            }
            return best;
        }
    }
}
