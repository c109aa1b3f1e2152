package dev.irqledger.sim;

/** Linux 4.9 to 6.4: once ksoftirqd has been woken, interrupts leave all the work to it, however long it waits. */
final class Linux49Policy extends LinuxPolicy {
    @Override
    boolean waitsForDaemon() {
        return true;
    }
}
