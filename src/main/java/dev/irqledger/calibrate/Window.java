package dev.irqledger.calibrate;

/**
 * Some milliseconds on the observed CPU.
 *
 * @param lostNs what a spinning thread lost in them, to anything
 * @param interrupts runs of the bottom half that began with an interrupt
 * @param wakeUps times that it woke a reader on another CPU, where that is known
 * @param bottomHalfNs its time by eBPF, or 0 without
 */
record Window(long spanNs, long lostNs, long interrupts, long packets, long wakeUps, long bottomHalfNs) {
    static final Window NONE = new Window(0, 0, 0, 0, 0, 0);

    Window plus(Window other) {
        return new Window(
                spanNs + other.spanNs,
                lostNs + other.lostNs,
                interrupts + other.interrupts,
                packets + other.packets,
                wakeUps + other.wakeUps,
                bottomHalfNs + other.bottomHalfNs);
    }
}
