package dev.irqledger.trace;

/**
 * The target's network namespace in one interval, for all processes in it, IPv4 and IPv6 together.
 *
 * @param udpIn datagrams that applications read
 * @param udpNoPort datagrams for a closed port
 * @param udpErrors datagrams dropped by UDP, those of {@code udpBufferErrors} included
 * @param ipDrops packets that the IP layer discarded or could not reassemble
 * @param nicPackets packets received by devices other than loopback
 * @param nicDrops packets that those devices dropped or had no ring space for
 */
public record NetSample(
        long udpIn,
        long udpOut,
        long udpNoPort,
        long udpErrors,
        long udpBufferErrors,
        long tcpIn,
        long ipDrops,
        long loopbackPackets,
        long nicPackets,
        long nicDrops) {

    public static final NetSample NONE = new NetSample(0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
}
