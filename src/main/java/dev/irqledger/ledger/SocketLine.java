package dev.irqledger.ledger;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One UDP socket in the ledger.
 *
 * @param hooked whether the agent saw the socket; if not, it has no known readers
 * @param received datagrams read; for a socket that is not hooked, those that eBPF saw delivered, or else unknown
 * @param delivered packets that the kernel queued; known only with eBPF
 * @param queuedBytes buffer in use at the end, the kernel's overhead included
 * @param bufferBytes the buffer granted, which is twice the capped request; 0 if unknown
 * @param requestedBufferBytes 0 if the application was not seen to ask
 * @param fullReads reads that filled the application's buffer exactly
 */
public record SocketLine(
        int id,
        long inode,
        String localAddress,
        int localPort,
        boolean hooked,
        @Nullable Long received,
        long dropped,
        @Nullable Long delivered,
        long bytes,
        long causedNs,
        long queuedBytes,
        long peakQueuedBytes,
        long bufferBytes,
        long requestedBufferBytes,
        long fullReads,
        boolean closed,
        List<Reader> readers) {

    /** A thread's part in this socket; {@code thread} is its {@link ThreadLine#id()}. */
    public record Reader(int thread, int tid, String name, long datagrams, long causedNs) {}

    /** {@code 127.0.0.1:53} or {@code [::1]:53}. */
    public String endpoint() {
        return endpoint(localAddress, localPort);
    }

    /** The same, for a socket that has no line yet. */
    public static String endpoint(String localAddress, int localPort) {
        String address = localAddress.replaceFirst("^0:0:0:0:0:0:0:0$", "::").replaceFirst("^(0:){7}", "::");
        return (address.contains(":") ? "[" + address + "]" : address) + (localPort == 0 ? "" : ":" + localPort);
    }
}
