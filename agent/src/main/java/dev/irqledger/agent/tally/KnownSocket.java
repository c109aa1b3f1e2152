package dev.irqledger.agent.tally;

import dev.irqledger.agent.counters.CountersWriter;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A socket and the threads that use it. The reference is weak, so that the JDK can still close a forgotten socket. Any
 * thread may look a flow up; all else needs the registry's lock.
 */
final class KnownSocket extends WeakReference<Object> {
    final int ownerHash;
    final long knownSinceNs = System.nanoTime();

    /** Null if the kernel's name for it could not be found. */
    @Nullable
    SocketIdentity identity;

    int slot = CountersWriter.NO_SLOT;
    int requestedBufferBytes;
    boolean closed;
    int sweepsSinceClose;

    /** Belongs to the {@link SocketIndex}. */
    volatile @Nullable KnownSocket next;

    /** Open addressing by thread id, at most half full, and replaced whole on each change. */
    private volatile @Nullable Flow[] table = new Flow[1];

    KnownSocket(Object owner, @Nullable SocketIdentity identity) {
        super(owner);
        this.ownerHash = System.identityHashCode(owner);
        this.identity = identity;
    }

    @Nullable
    Flow flowOf(Thread thread) {
        @Nullable Flow[] flows = table;
        return flows[indexOf(flows, thread)];
    }

    List<Flow> flows() {
        List<Flow> flows = new ArrayList<>();
        for (Flow flow : table) {
            if (flow != null) {
                flows.add(flow);
            }
        }
        return flows;
    }

    void setFlows(List<Flow> flows) {
        @Nullable Flow[] replacement = new Flow[Integer.highestOneBit(flows.size() * 4 + 1)];
        for (Flow flow : flows) {
            replacement[indexOf(replacement, flow.thread)] = flow;
        }
        FlowCache.evict(this);
        table = replacement;
        if (!closed && !flows.isEmpty()) {
            FlowCache.put(this, flows.get(flows.size() - 1));
        }
    }

    @SuppressWarnings("deprecation") // Its successor, threadId(), is not in Java 17.
    private static int indexOf(@Nullable Flow[] flows, Thread thread) {
        for (int probe = (int) thread.getId(); ; probe++) {
            int index = probe & (flows.length - 1);
            Flow flow = flows[index];
            if (flow == null || flow.thread == thread) {
                return index;
            }
        }
    }
}
