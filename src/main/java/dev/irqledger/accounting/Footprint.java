package dev.irqledger.accounting;

/** What a datagram counts for against its socket's buffer on x86-64. */
public final class Footprint {
    // An sk_buff, and the smallest slab that holds the payload, the headers with their headroom, and skb_shared_info.
    private static final int SK_BUFF_BYTES = 256;
    private static final int HEADER_AND_SHARED_INFO_BYTES = 378;
    private static final int SMALL_HEAD_BYTES = 576;
    private static final int LARGEST_SLAB_BYTES = 16_384;

    private Footprint() {}

    /** Returns an estimate. A NIC driver that gives each packet a page takes more. */
    public static int bytes(int payloadBytes) {
        int needed = payloadBytes + HEADER_AND_SHARED_INFO_BYTES;
        if (needed > LARGEST_SLAB_BYTES) {
            return SK_BUFF_BYTES + SMALL_HEAD_BYTES + payloadBytes;
        }
        return SK_BUFF_BYTES + (needed <= SMALL_HEAD_BYTES ? SMALL_HEAD_BYTES : 2 * Integer.highestOneBit(needed - 1));
    }
}
