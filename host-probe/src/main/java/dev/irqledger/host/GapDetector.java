package dev.irqledger.host;

import com.sun.jna.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads the TSC in a tight loop. A long step between two reads is time that the CPU spent elsewhere, and it includes
 * what no timer inside the kernel can see: the way into an interrupt and out again, and a hypervisor's part in both.
 */
public final class GapDetector {
    /** Well above one read of the clock, and below the cheapest interrupt. */
    private static final long GAP_NS = 300;

    /** {@code long loop(long cycles, long gap)}, which returns the sum of the steps longer than {@code gap}. */
    private static final String LOOP = MachineCode.TSC_TO_RAX
            + "4889c1" //        mov rcx, rax   the last reading
            + "4801c7" //        add rdi, rax   the end
            + "4531c0" //        xor r8d, r8d   the sum
            + MachineCode.TSC_TO_RAX // again:
            + "4889c2" //        mov rdx, rax
            + "4829ca" //        sub rdx, rcx   the step
            + "4889c1" //        mov rcx, rax
            + "4839f2" //        cmp rdx, rsi
            + "7e03" //          jle short
            + "4901d0" //        add r8, rdx
            + "4839f8" // short: cmp rax, rdi
            + "72e1" //          jb again
            + "4c89c0" //        mov rax, r8
            + "c3"; //           ret

    private static final @Nullable Function TSC_LOOP = CycleCounter.get().invariant() ? MachineCode.map(LOOP) : null;

    private GapDetector() {}

    /** {@code tsc}, or {@code nanoTime} where there is no TSC of a steady rate. */
    public static String clock() {
        return TSC_LOOP == null ? "nanoTime" : "tsc";
    }

    /** Spins for the given time, and returns how much of it was lost. The thread should be pinned to one CPU. */
    public static long lostNs(long spinNs) {
        if (TSC_LOOP == null) {
            return lostByNanoTime(spinNs);
        }
        double cyclesPerNs = CycleCounter.get().frequencyHz() / 1e9;
        Object[] arguments = {Math.round(spinNs * cyclesPerNs), Math.round(GAP_NS * cyclesPerNs)};
        return Math.round(TSC_LOOP.invokeLong(arguments) / cyclesPerNs);
    }

    static long lostByNanoTime(long spinNs) {
        long lostNs = 0;
        long lastNs = System.nanoTime();
        for (long endNs = lastNs + spinNs; lastNs - endNs < 0; ) {
            long stepNs = System.nanoTime() - lastNs;
            lastNs += stepNs;
            lostNs += stepNs > GAP_NS ? stepNs : 0;
        }
        return lostNs;
    }
}
