package dev.irqledger.agent.tally;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A short cut from an open socket to one of its flows; most have no other. Where the kernel empties the TLB at each
 * system call, a hook costs what the pages that it touches cost, and this way it touches about half as many.
 */
final class FlowCache {
    private static final int SIZE = 8_192;

    /** Static, so that compiled code knows its address and need not follow references to it. */
    private static final @Nullable Flow[] CELLS = new Flow[SIZE];

    private FlowCache() {}

    static @Nullable Flow find(Object owner, Thread thread) {
        Flow flow = CELLS[cell(System.identityHashCode(owner))];
        return flow != null && flow.thread == thread && flow.refersTo(owner) ? flow : null;
    }

    static void put(KnownSocket socket, Flow flow) {
        CELLS[cell(socket.ownerHash)] = flow;
    }

    static void evict(KnownSocket socket) {
        Flow flow = CELLS[cell(socket.ownerHash)];
        if (flow != null && socket.flowOf(flow.thread) == flow) {
            CELLS[cell(socket.ownerHash)] = null;
        }
    }

    static void clear() {
        Arrays.fill(CELLS, null);
    }

    private static int cell(int hash) {
        return hash & (SIZE - 1);
    }
}
