package dev.irqledger.ledger;

import dev.irqledger.trace.CpuSample;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.Work;
import dev.irqledger.units.Figures;
import java.util.Optional;

/** Checks eBPF against the kernel's own count, as a kernel can do receive work without running the programs. */
final class UnseenRuns {
    /** The two counts are not read at the same instant, so they always differ a little. */
    private static final int LEAST_RUNS = 20;

    private static final double LEAST_SHARE = 0.001;

    private boolean warm;
    private double made;
    private double seen;

    void observe(Sample sample) {
        // The first interval began with the recorder's first reads, which lie far apart.
        if (warm) {
            made += sample.cpus().stream().mapToDouble(CpuSample::netRx).sum();
            seen += sample.work().stream().mapToDouble(Work::runs).sum();
        }
        warm |= sample.durationNs() > 0;
    }

    Optional<String> note() {
        return made - seen < Math.max(LEAST_RUNS, LEAST_SHARE * made)
                ? Optional.empty()
                : Optional.of("eBPF missed " + Figures.decimal(100 * (made - seen) / made, 1)
                        + "% of the bottom halves that the kernel counted: their time and packets are left out.");
    }
}
