package dev.irqledger.host;

import com.sun.jna.Function;
import com.sun.jna.Pointer;
import dev.irqledger.host.libc.LibC;
import dev.irqledger.host.libc.NativeAccess;
import dev.irqledger.host.proc.SmallFiles;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The processor's time-stamp counter, or {@code System.nanoTime} where there is none or native calls fail. */
public final class CycleCounter {
    /** {@code rdtsc; shl rdx, 32; or rax, rdx; ret} */
    private static final byte[] READ_TSC = HexFormat.of().parseHex("0f31" + "48c1e220" + "4809d0" + "c3");

    private static final int PAGE = 4096;
    private static final int READ_WRITE = 0x3;
    private static final int READ_EXECUTE = 0x5;
    private static final int PRIVATE_ANONYMOUS = 0x22;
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
        Function rdtsc = "amd64".equals(System.getProperty("os.arch")) && NativeAccess.available() ? mapCode() : null;
        if (rdtsc == null) {
            return new CycleCounter("nanoTime", System::nanoTime, 1_000_000_000, true);
        }
        LongSupplier tsc = () -> rdtsc.invokeLong(NO_ARGUMENTS);
        String flags = SmallFiles.field(SmallFiles.read(HostFacts.PROC.resolve("cpuinfo")), "flags");
        boolean invariant = List.of(flags.split(" ")).containsAll(List.of("constant_tsc", "nonstop_tsc"));
        return new CycleCounter("tsc", tsc, measureHz(tsc), invariant);
    }

    /** The page is never writable and executable at once, which hardened kernels refuse. */
    private static @Nullable Function mapCode() {
        long page = LibC.mmap(0, PAGE, READ_WRITE, PRIVATE_ANONYMOUS, -1, 0);
        if (page == -1) {
            return null;
        }
        Pointer code = new Pointer(page);
        code.write(0, READ_TSC, 0, READ_TSC.length);
        if (LibC.mprotect(page, PAGE, READ_EXECUTE) != 0) {
            LibC.munmap(page, PAGE);
            return null;
        }
        return Function.getFunction(code);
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
