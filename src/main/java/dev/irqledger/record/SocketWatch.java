package dev.irqledger.record;

import dev.irqledger.host.proc.ProcessFiles;
import dev.irqledger.host.proc.UdpSocket;
import dev.irqledger.host.proc.UdpSockets;
import dev.irqledger.trace.SocketSample;
import dev.irqledger.trace.TraceListener;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Follows the target's UDP sockets. The kernel lists those of the whole network namespace; a socket is the target's
 * if the agent names it or it is among the target's descriptors, which also finds those that no hook sees.
 */
final class SocketWatch implements AutoCloseable {
    /** A process may hold many thousands of descriptors, so searching them gets this fraction of the time at most. */
    private static final int SEARCH_SHARE = 500;

    private final ProcessFiles process;
    private final UdpSockets namespace;
    private final Map<Long, WatchedSocket> sockets = new LinkedHashMap<>();
    private final Set<Long> strangers = new HashSet<>();
    private final QueueForecast forecast = new QueueForecast();
    private Set<Long> foreign = Set.of();
    private boolean unknownSeen;
    private boolean anyQueue;
    private boolean unsettled;
    private boolean listed;
    private boolean searched;
    private long nextSearchNs = System.nanoTime();

    SocketWatch(Target target) {
        this.process = new ProcessFiles(target.folder());
        this.namespace = new UdpSockets(target.folder());
    }

    WatchedSocket byInode(long inode) {
        return sockets.computeIfAbsent(inode, WatchedSocket::new);
    }

    /** The socket, of which the agent has news that the kernel should be asked about. */
    WatchedSocket changed(long inode) {
        unsettled = true;
        return byInode(inode);
    }

    boolean owns(long inode) {
        return sockets.containsKey(inode);
    }

    /** Reads queues and drops unless the interval's figures rule both out, and nothing else calls for it. */
    void readIfNeeded(long unreadPackets, long drops) {
        forecast.observe(unreadPackets, drops);
        if (unsettled || forecast.worthListing()) {
            read(false);
        }
    }

    /** Reads queues and drops. With {@code thorough}, no new socket is left for a later search. */
    void read(boolean thorough) {
        list();
        long startNs = System.nanoTime();
        if (unknownSeen && (thorough || startNs - nextSearchNs >= 0)) {
            search();
            // The first search is slow for being the first.
            nextSearchNs = startNs + (searched ? SEARCH_SHARE * (System.nanoTime() - startNs) : 0);
            searched = true;
        }
    }

    private void list() {
        strangers.clear();
        unknownSeen = false;
        anyQueue = false;
        namespace.sample(this::visit);
        forecast.listed(anyQueue);
        listed = true;
    }

    private void visit(UdpSocket socket) {
        WatchedSocket watched = sockets.get(socket.inode());
        if (watched != null) {
            watched.listed(socket);
            anyQueue |= socket.queuedBytes() > 0;
        } else {
            strangers.add(socket.inode());
            unknownSeen |= !foreign.contains(socket.inode());
        }
    }

    private void search() {
        Set<Long> owned;
        try {
            owned = process.socketInodes();
        } catch (IOException targetEnded) {
            return;
        }
        foreign = new HashSet<>(strangers);
        if (foreign.removeAll(owned)) {
            strangers.stream().filter(owned::contains).forEach(this::byInode);
            list();
        }
    }

    void forgetPast() {
        sockets.values().forEach(WatchedSocket::forgetPast);
    }

    /** Announces the sockets that are new or changed. */
    List<SocketSample> sample(TraceListener listener) {
        List<SocketSample> sample = new ArrayList<>();
        sockets.values().removeIf(socket -> !socket.report(listed, listener, sample));
        listed = false;
        unsettled = false;
        return sample;
    }

    @Override
    public void close() {
        namespace.close();
    }
}
