package dev.irqledger.agent.tally;

import org.jspecify.annotations.Nullable;

/**
 * Finds a socket by the identity of its Java object, with no lock and no allocation. Changes need the registry's lock;
 * a lookup without it may miss a new entry, and is then repeated with it.
 */
final class SocketIndex {
    private static final int BUCKETS = 8_192;

    /** Immutable, so that it can be published without a barrier. */
    private record Link(KnownSocket socket, @Nullable Link next) {}

    private final @Nullable Link[] buckets = new Link[BUCKETS];

    @Nullable
    KnownSocket find(Object owner) {
        for (Link link = buckets[bucket(System.identityHashCode(owner))]; link != null; link = link.next()) {
            if (link.socket().refersTo(owner)) {
                return link.socket();
            }
        }
        return null;
    }

    void add(KnownSocket socket) {
        int bucket = bucket(socket.ownerHash);
        buckets[bucket] = new Link(socket, buckets[bucket]);
    }

    void remove(KnownSocket socket) {
        int bucket = bucket(socket.ownerHash);
        Link kept = null;
        for (Link link = buckets[bucket]; link != null; link = link.next()) {
            if (link.socket() != socket) {
                kept = new Link(link.socket(), kept);
            }
        }
        buckets[bucket] = kept;
    }

    private static int bucket(int hash) {
        return hash & (BUCKETS - 1);
    }
}
