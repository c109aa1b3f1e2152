package dev.irqledger.diagnose;

import dev.irqledger.trace.ThreadInfo;
import org.jspecify.annotations.Nullable;

/**
 * Who was reading a socket during a backlog.
 *
 * @param cpu where the first of them last ran, or -1
 * @param rival the thread of the same process that had that CPU meanwhile, if any
 */
record Readers(
        ThreadInfo first, int count, int cpu, @Nullable ThreadInfo rival) {
    String names() {
        return first.name() + (count > 1 ? " and " + (count - 1) + " more" : "");
    }
}
