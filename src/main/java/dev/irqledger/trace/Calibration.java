package dev.irqledger.trace;

import java.util.stream.LongStream;

/**
 * What receive work costs on one host. eBPF times the bottom half itself, and so needs only the entry.
 *
 * @param entryNs entering and leaving one receive interrupt
 * @param entryErrorNs how far that may be off, either way
 * @param runNs the bottom half's work for one run, however many packets it takes
 * @param packetNs its work for one packet
 * @param wakeNs its work to wake a reader on another CPU that is busy
 * @param idleWakeNs the same where that CPU is idle; 0 if not measured
 * @param loopbackNs a whole run for one packet inside its sender's system call, with warm caches; 0 if not measured
 * @param bottomHalfErrorPercent how far a time made up of those may be off, either way
 */
public record Calibration(
        long entryNs,
        long entryErrorNs,
        long runNs,
        long packetNs,
        long wakeNs,
        long idleWakeNs,
        long loopbackNs,
        long bottomHalfErrorPercent) {

    /** A hundred times the dearest interrupt of a nested VM. */
    private static final long MOST = 2_000_000;

    public Calibration {
        if (LongStream.of(
                        entryNs, entryErrorNs, runNs, packetNs, wakeNs, idleWakeNs, loopbackNs, bottomHalfErrorPercent)
                .anyMatch(value -> value < 0 || value > MOST)) {
            throw new IllegalArgumentException("each figure of a calibration must be from 0 to " + MOST);
        }
    }

    /** Costs that are taken as exact. */
    public Calibration(long entryNs, long packetNs) {
        this(entryNs, 0, 0, packetNs, 0, 0, 0, 0);
    }
}
