package dev.irqledger.ledger;

import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.CpuSample;
import dev.irqledger.trace.Source;
import dev.irqledger.trace.Work;
import dev.irqledger.units.Figures;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns what a source observed into time, and says how far the result can be trusted. */
final class CostModel {
    /**
     * With no calibration, a packet's cost is the tick-sampled softirq time over the packets processed. That time
     * comes in units of 10 ms, so the ratio starts from one such unit at 2 us a packet, which real samples outweigh.
     */
    private static final double PRIOR_NS = 10e6;

    private static final double PRIOR_PACKETS = 5000;

    private final @Nullable Calibration calibration;
    private double sampledNs = PRIOR_NS;
    private double sampledPackets = PRIOR_PACKETS;

    CostModel(@Nullable Calibration calibration) {
        this.calibration = calibration;
    }

    Cost measured(Work work) {
        long entryNs = calibration == null ? 0 : Math.multiplyExact(work.interrupts(), calibration.entryNs());
        return new Cost(work.bottomHalfNs(), work.topHalfNs(), entryNs, 0, (double) (work.packets() + work.dropped()));
    }

    void observe(CpuSample cpu) {
        if (cpu.packets() > 0 && cpu.netRx() > 0) {
            sampledNs += (double) cpu.softirqNs() * cpu.netRx() / (cpu.netRx() + cpu.otherSoftirqs());
            sampledPackets += cpu.packets();
        }
    }

    Cost estimated(long packets, long interrupts) {
        if (calibration == null) {
            long ns = (long) Math.min(packets * sampledNs / sampledPackets, 1e18);
            return new Cost(ns, 0, 0, ns, (double) packets);
        }
        return new Cost(
                Math.multiplyExact(packets, calibration.packetNs()),
                0,
                Math.multiplyExact(interrupts, calibration.entryNs()),
                0,
                (double) packets);
    }

    /** Sentences for the report on which times were measured and which estimated. */
    List<String> method(Source source) {
        String times = source == Source.EBPF
                ? "Measured with eBPF: each bottom half's time, its payer and its socket."
                : "Estimated from per-CPU counts and thread placement: paid, caused, corrected and IA.";
        String entry = calibration == null
                ? "Interrupt entry cost is left out, and on a VM that is half or more of what a thread loses; "
                        + "run 'irqledger calibrate'."
                : "Estimated by calibration: " + Figures.duration(calibration.entryNs())
                        + " for each interrupt's entry.";
        return List.of(times, entry);
    }
}
