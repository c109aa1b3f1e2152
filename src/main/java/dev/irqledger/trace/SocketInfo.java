package dev.irqledger.trace;

/**
 * Introduces one of the target's UDP sockets before any sample names it, and again whenever it changes.
 *
 * @param hooked whether the agent knows the socket; if not, reads from it are not counted
 * @param bufferBytes the receive buffer that the kernel granted, which is twice the capped request; 0 if unknown
 * @param requestedBufferBytes what the application asked of {@code SO_RCVBUF}; 0 if it never did
 */
public record SocketInfo(
        long inode, String localAddress, int localPort, boolean hooked, long bufferBytes, long requestedBufferBytes) {
    public SocketInfo {
        if (inode < 0 || localPort < 0 || localPort > 65_535 || !isSize(bufferBytes) || !isSize(requestedBufferBytes)) {
            throw new IllegalArgumentException("a socket's inode, port or buffer size is out of range");
        }
        TraceLimits.checkName("localAddress", localAddress);
    }

    private static boolean isSize(long bytes) {
        return bytes >= 0 && bytes < 1L << Integer.SIZE;
    }
}
