package dev.irqledger.agent.counters;

import java.nio.LongBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Guards writes to the mapped file. If someone truncates it, the JVM skips each faulting instruction and throws an
 * {@link InternalError} some time later, which could be in the application's code. So every group of writes ends by
 * reading back a known value, and on a mismatch the pending error is made to arrive there and then.
 */
final class Mapping {
    @SuppressWarnings("unused") // Written so that the compiler cannot drop the allocation.
    private static volatile byte @Nullable [][] allocated;

    private static volatile int dimension = 1;

    private Mapping() {}

    static boolean holds(LongBuffer words, int index, long expected) {
        // Reversed, so that the load cannot be folded into the comparison and be skipped with it.
        return Long.reverseBytes(words.get(index)) == Long.reverseBytes(expected);
    }

    /** Throws an {@link InternalError} unless the file's last word is still there. */
    static void checkWhole(LongBuffer words) {
        if (!holds(words, Table.TRAILER / Long.BYTES, Layout.MAGIC)) {
            // Even compiled code calls into the JVM for such an array, and pending errors are thrown on the way back.
            allocated = new byte[dimension][dimension];
            throw new InternalError("the counters are damaged");
        }
    }
}
