package dev.irqledger.record;

import dev.irqledger.trace.NetSample;

/**
 * Tells from counters already read whether any socket can have a queue or a drop. Listing the sockets walks the
 * kernel's whole UDP table, which is the dearest step of a sample, and of no use while the readers keep up.
 */
final class QueueForecast {
    /** Counters that are read one after another differ by the packets in flight. */
    private static final int NOISE_PACKETS = 16;

    /** Sockets also open, close and are resized. */
    private static final int MOST_SAMPLES_UNLISTED = 10;

    private long doubtfulPackets;
    private int samplesUnlisted;

    /** Packets that came into the namespace and are not known to have left the kernel; negative for a copied one. */
    static long unread(NetSample net) {
        return net.loopbackPackets() + net.nicPackets() - net.udpIn() - net.udpNoPort() - net.tcpIn();
    }

    /** Takes an interval's figures: what arrived less what was read, and the namespace's drops. */
    void observe(long unreadPackets, long drops) {
        doubtfulPackets += Math.abs(unreadPackets) + drops * NOISE_PACKETS;
        samplesUnlisted++;
    }

    boolean worthListing() {
        return doubtfulPackets >= NOISE_PACKETS || samplesUnlisted >= MOST_SAMPLES_UNLISTED;
    }

    /** A queue that a listing found is followed until it is gone. */
    void listed(boolean anyQueue) {
        doubtfulPackets = anyQueue ? NOISE_PACKETS : 0;
        samplesUnlisted = 0;
    }
}
