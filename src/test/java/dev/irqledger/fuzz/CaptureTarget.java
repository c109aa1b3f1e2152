package dev.irqledger.fuzz;

/** A capture is refused, or replays. */
public final class CaptureTarget {
    private CaptureTarget() {}

    public static void fuzzerTestOneInput(byte[] data) {
        Outcomes.readOrRefused(data, Outcomes::replays);
    }
}
