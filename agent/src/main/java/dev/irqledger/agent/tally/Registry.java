package dev.irqledger.agent.tally;

import dev.irqledger.agent.counters.CountersWriter;
import dev.irqledger.agent.counters.FlowCounters;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The threads, sockets and flows that exist, and their slots in the counters. Its lock is taken only when one of them
 * comes, changes or goes, and is never held across a system call or a call into the application.
 */
final class Registry {
    /** A hook may still be running on a socket that was just closed, so the socket stays for this many sweeps. */
    private static final int SWEEPS_AFTER_CLOSE = 2;

    private static final long SHORT_LIFE_NS = 1_000_000_000;
    private static final int FEW_DATAGRAMS = 2;

    private final CountersWriter writer;
    private final SocketIndex index;
    private final KnownThreads threads;
    private List<KnownSocket> sockets = new ArrayList<>();
    private boolean overflowed;

    Registry(CountersWriter writer, SocketIndex index) {
        this.writer = writer;
        this.index = index;
        this.threads = new KnownThreads(writer);
    }

    synchronized void putThread(Thread thread, int tid) {
        threads.put(thread, tid);
    }

    synchronized Map<Thread, Integer> tids() {
        return threads.tids();
    }

    synchronized @Nullable KnownSocket find(Object owner) {
        return index.find(owner);
    }

    /** Notes what a socket is now. Under a new inode it is a new socket, and the old one is closed. */
    synchronized KnownSocket putSocket(Object owner, @Nullable SocketIdentity identity) {
        KnownSocket socket = index.find(owner);
        if (socket != null && (socket.closed || identity == null)) {
            return socket;
        }
        if (socket == null
                || (socket.identity != null && identity != null && socket.identity.inode() != identity.inode())) {
            socket = replace(socket, new KnownSocket(owner, identity));
        }
        socket.identity = identity;
        if (identity != null && identity.isBound()) {
            publish(socket, FinalDrops.UNKNOWN);
        }
        return socket;
    }

    synchronized void putRequestedBuffer(KnownSocket socket, int bytes) {
        socket.requestedBufferBytes = Math.max(bytes, 0);
        if (socket.slot != CountersWriter.NO_SLOT && !socket.closed) {
            publish(socket, FinalDrops.UNKNOWN);
        }
    }

    synchronized void addFlow(KnownSocket socket, Thread thread, int tid) {
        if (socket.flowOf(thread) != null) {
            return;
        }
        threads.put(thread, tid);
        if (socket.slot == CountersWriter.NO_SLOT && !socket.closed) {
            publish(socket, FinalDrops.UNKNOWN);
        }
        SocketIdentity identity = socket.identity;
        FlowCounters counters = identity == null || socket.slot == CountersWriter.NO_SLOT
                ? null
                : writer.openFlow(tid, identity.inode());
        add(socket, new Flow(socket, thread, counters));
    }

    /** For a thread whose id cannot be found. It tries again after the next sweep, and not for each datagram. */
    synchronized void addUncountedFlow(KnownSocket socket, Thread thread) {
        if (socket.flowOf(thread) == null) {
            add(socket, new Flow(socket, thread, null));
        }
    }

    /** False for a client's socket that came and went with an answer or two, as a resolver's do by the thousand. */
    synchronized boolean mayHaveDropped(KnownSocket socket) {
        if (socket.closed || socket.slot == CountersWriter.NO_SLOT) {
            return false;
        }
        long datagrams = 0;
        for (Flow flow : socket.flows()) {
            FlowCounters counters = flow.counters;
            datagrams += counters == null ? 0 : counters.datagrams();
        }
        return datagrams > FEW_DATAGRAMS
                || socket.requestedBufferBytes > 0
                || System.nanoTime() - socket.knownSinceNs > SHORT_LIFE_NS;
    }

    synchronized void close(KnownSocket socket, long drops) {
        if (!socket.closed) {
            socket.closed = true;
            FlowCache.evict(socket);
            if (socket.slot != CountersWriter.NO_SLOT) {
                publish(socket, drops);
            }
        }
    }

    /** Publishes new names and the overflow, and frees the slots of what has gone. */
    synchronized void sweep(long lostDatagrams) {
        writer.putLost(lostDatagrams);
        boolean prune = threads.sweep() || overflowed;
        overflowed = false;
        List<KnownSocket> kept = new ArrayList<>(sockets.size());
        for (KnownSocket socket : sockets) {
            if (socket.refersTo(null)) {
                close(socket, FinalDrops.UNKNOWN);
            }
            boolean gone = socket.closed && ++socket.sweepsSinceClose >= SWEEPS_AFTER_CLOSE;
            if (gone || prune) {
                pruneFlows(socket, gone);
            }
            if (gone) {
                index.remove(socket);
                writer.releaseSocket(socket.slot);
                socket.slot = CountersWriter.NO_SLOT;
            } else {
                kept.add(socket);
            }
        }
        sockets = kept;
    }

    private KnownSocket replace(@Nullable KnownSocket old, KnownSocket socket) {
        if (old != null) {
            close(old, FinalDrops.UNKNOWN);
            index.remove(old);
            socket.requestedBufferBytes = old.requestedBufferBytes;
        }
        index.add(socket);
        sockets.add(socket);
        return socket;
    }

    private void add(KnownSocket socket, Flow flow) {
        overflowed |= flow.counters == null;
        List<Flow> flows = socket.flows();
        flows.add(flow);
        socket.setFlows(flows);
    }

    /** A flow without counters is dropped too, so that its next datagram tries again for a slot. */
    private void pruneFlows(KnownSocket socket, boolean all) {
        List<Flow> kept = new ArrayList<>();
        for (Flow flow : socket.flows()) {
            FlowCounters counters = flow.counters;
            if (counters != null && !all && threads.contains(flow.thread)) {
                kept.add(flow);
            } else if (counters != null) {
                writer.releaseFlow(counters);
            }
        }
        socket.setFlows(kept);
    }

    private void publish(KnownSocket socket, long drops) {
        SocketIdentity identity = socket.identity;
        if (identity != null) {
            socket.slot = writer.putSocket(
                    socket.slot, identity.inode(), identity.local(), socket.requestedBufferBytes, socket.closed, drops);
        }
    }
}
