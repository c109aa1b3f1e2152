package dev.irqledger.ledger;

import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.CpuSample;
import dev.irqledger.trace.Host;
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
    private final boolean billsInterrupts;
    private double sampledNs = PRIOR_NS;
    private double sampledPackets = PRIOR_PACKETS;

    /**
     * Of some packets, the shares that cost a wake-up on another CPU.
     *
     * @param onBusy those that woke one of the target's readers on a CPU that was running something else
     * @param onIdle those that woke one on an idle CPU
     * @param unknown those that went to somebody else, and may or may not have woken it
     */
    record WakeUps(double onBusy, double onIdle, double unknown) {}

    CostModel(@Nullable Calibration calibration, Host host) {
        this.calibration = calibration;
        this.billsInterrupts = host.billsInterrupts();
    }

    Cost measured(Work work) {
        return new Cost(
                work.bottomHalfNs(),
                work.topHalfNs(),
                calibration == null ? 0 : Math.multiplyExact(work.interrupts(), calibration.entryNs()),
                calibration == null ? 0 : Math.multiplyExact(work.interrupts(), calibration.entryErrorNs()),
                (double) (work.packets() + work.dropped()));
    }

    void observe(CpuSample cpu) {
        if (cpu.packets() > 0 && cpu.netRx() > 0) {
            sampledNs += (double) cpu.softirqNs() * cpu.netRx() / (cpu.netRx() + cpu.otherSoftirqs());
            sampledPackets += cpu.packets();
        }
    }

    /** The time on a CPU that this kernel leaves out of every task's charge. */
    long unbilledNs(CpuSample cpu) {
        return billsInterrupts ? 0 : cpu.softirqNs() + cpu.irqNs();
    }

    /** The cost of some runs of the bottom half, of which {@code interrupts} began with an interrupt. */
    Cost estimated(long packets, long runs, long interrupts, WakeUps wakeUps) {
        if (calibration == null) {
            long ns = whole(packets * sampledNs / sampledPackets);
            return new Cost(ns, 0, 0, ns, (double) packets);
        }
        boolean sendersOwn = interrupts == 0 && runs == packets && calibration.loopbackNs() > 0;
        double deliveryNs = sendersOwn
                ? (double) packets * calibration.loopbackNs()
                : (double) runs * calibration.runNs() + (double) packets * calibration.packetNs();
        long idleWakeNs = calibration.idleWakeNs() > 0 ? calibration.idleWakeNs() : calibration.wakeNs();
        double bottomHalfNs =
                deliveryNs + packets * (wakeUps.onBusy * calibration.wakeNs() + wakeUps.onIdle * idleWakeNs);
        double errorNs = bottomHalfNs * calibration.bottomHalfErrorPercent() / 100
                + (double) interrupts * calibration.entryErrorNs()
                + Math.min(packets, runs) * wakeUps.unknown * calibration.wakeNs();
        return new Cost(
                whole(bottomHalfNs), 0, whole((double) interrupts * calibration.entryNs()), whole(errorNs), (double)
                        packets);
    }

    private static long whole(double ns) {
        return Math.round(Math.min(ns, 1e18));
    }

    /** Sentences for the report on which times were measured and which estimated. */
    List<String> method(Source source) {
        String entry = calibration == null
                ? "Interrupt entry cost is left out, and on a VM that is half or more of what a thread loses; "
                        + "run 'irqledger calibrate'."
                : "Estimated by calibration: " + Figures.duration(calibration.entryNs()) + " +- "
                        + Figures.duration(calibration.entryErrorNs()) + " for each interrupt's entry.";
        if (source == Source.EBPF) {
            return List.of("Measured with eBPF: each bottom half's time, its payer and its socket.", entry);
        }
        String range = calibration == null
                ? "Bottom-half time is the kernel's own figure, shared by packets; where that is sampled at ticks it "
                        + "can be off by 100%."
                : "Bottom-half time is from the calibration, +- " + calibration.bottomHalfErrorPercent() + "%.";
        return List.of(
                "Estimated from per-CPU counts and thread placement: paid, caused, corrected and IA. " + range
                        + " The error range leaves out threads that move between CPUs.",
                entry);
    }
}
