package dev.irqledger.agent.tally;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Finds a socket by the identity of its Java object, with no lock and no allocation. Changes need the registry's lock;
 * a lookup without it may miss a new entry, and is then repeated with it.
 */
final class SocketIndex {
    private static final int BUCKETS = 8_192;

    /** Each is the first of a chain through {@link KnownSocket#next}. */
    private final AtomicReferenceArray<@Nullable KnownSocket> buckets = new AtomicReferenceArray<>(BUCKETS);

    @Nullable
    KnownSocket find(Object owner) {
        KnownSocket socket = buckets.get(bucket(System.identityHashCode(owner)));
        while (socket != null && !socket.refersTo(owner)) {
            socket = socket.next;
        }
        return socket;
    }

    void add(KnownSocket socket) {
        socket.next = buckets.get(bucket(socket.ownerHash));
        buckets.set(bucket(socket.ownerHash), socket);
    }

    /** The socket keeps its link, so that a lookup which has just reached it can go on. */
    void remove(KnownSocket socket) {
        buckets.compareAndSet(bucket(socket.ownerHash), socket, socket.next);
        for (KnownSocket before = buckets.get(bucket(socket.ownerHash)); before != null; before = before.next) {
            if (before.next == socket) {
                before.next = socket.next;
            }
        }
    }

    private static int bucket(int hash) {
        return hash & (BUCKETS - 1);
    }
}
