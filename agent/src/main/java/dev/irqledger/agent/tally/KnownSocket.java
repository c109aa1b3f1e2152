package dev.irqledger.agent.tally;

import dev.irqledger.agent.counters.CountersWriter;
import dev.irqledger.agent.counters.FlowCounters;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A socket and the threads that use it. The reference is weak, so that the JDK can still close a forgotten socket. Any
 * thread may look a flow up; all else needs the registry's lock.
 */
final class KnownSocket extends WeakReference<Object> {
    /** One thread's use of this socket, without counters if there was no room for them. */
    record Flow(Thread thread, @Nullable FlowCounters counters) {}

    final int ownerHash;
    final long knownSinceNs = System.nanoTime();

    /** Null if the kernel's name for it could not be found. */
    @Nullable
    SocketIdentity identity;

    int slot = CountersWriter.NO_SLOT;
    int requestedBufferBytes;
    boolean closed;
    int sweepsSinceClose;

    /** The room that Netty gives each datagram. Only the socket's event loop touches it. */
    int offeredBytes = Integer.MAX_VALUE;

    /** Belongs to the {@link SocketIndex}. */
    volatile @Nullable KnownSocket next;

    /** One of the flows. Most sockets have no other, and this spares them the table. */
    private volatile @Nullable Flow likeliest;

    /** Open addressing by thread id, at most half full, and replaced whole on each change. */
    private volatile @Nullable Flow[] table = new Flow[1];

    KnownSocket(Object owner, @Nullable SocketIdentity identity) {
        super(owner);
        this.ownerHash = System.identityHashCode(owner);
        this.identity = identity;
    }

    @Nullable
    Flow flowOf(Thread thread) {
        Flow likely = likeliest;
        if (likely != null && likely.thread() == thread) {
            return likely;
        }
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
            replacement[indexOf(replacement, flow.thread())] = flow;
        }
        table = replacement;
        likeliest = flows.isEmpty() ? null : flows.get(flows.size() - 1);
    }

    @SuppressWarnings("deprecation") // Its successor, threadId(), is not in Java 17.
    private static int indexOf(@Nullable Flow[] flows, Thread thread) {
        for (int probe = (int) thread.getId(); ; probe++) {
            int index = probe & (flows.length - 1);
            Flow flow = flows[index];
            if (flow == null || flow.thread() == thread) {
                return index;
            }
        }
    }
}
