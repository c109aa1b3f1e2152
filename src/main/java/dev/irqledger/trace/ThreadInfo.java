package dev.irqledger.trace;

/**
 * Introduces a thread before any sample names it, and again whenever it changes.
 *
 * @param tid the kernel's thread id, in the recorder's PID namespace
 * @param startTicks when the thread began, in ticks since boot; another value for the same tid is another thread
 * @param policy {@code normal}, {@code batch}, {@code idle}, {@code fifo}, {@code rr} or {@code deadline}
 * @param priority 1 to 99 for {@code fifo} and {@code rr}, else 0
 */
public record ThreadInfo(int tid, long startTicks, String name, String policy, int priority, int nice) {
    public ThreadInfo {
        if (tid < 0 || priority < 0 || priority > 99 || nice < -20 || nice > 19) {
            throw new IllegalArgumentException("a thread's tid, priority or nice is out of range");
        }
        TraceLimits.checkName("name", name);
        TraceLimits.checkName("policy", policy);
    }
}
