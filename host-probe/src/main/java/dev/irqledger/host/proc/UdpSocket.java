package dev.irqledger.host.proc;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;

/** One bound UDP socket. The instance is reused: it holds only for the call that it is passed to. */
public final class UdpSocket {
    final byte[] address = new byte[16];
    boolean ipv6;
    int localPort;
    long inode;
    long queuedBytes;
    long drops;
    long receiveBufferBytes;

    UdpSocket() {}

    public long inode() {
        return inode;
    }

    public int localPort() {
        return localPort;
    }

    /** The bound address as Java prints it; an IPv4-mapped one as IPv4. This allocates, and looks up no name. */
    public String localAddress() {
        try {
            return InetAddress.getByAddress(Arrays.copyOf(address, ipv6 ? 16 : 4))
                    .getHostAddress();
        } catch (UnknownHostException e) {
            throw new IllegalStateException("4 and 16 bytes are both valid addresses", e);
        }
    }

    /** Buffer space in use. A datagram takes its payload and some 600 bytes or more of the kernel's own. */
    public long queuedBytes() {
        return queuedBytes;
    }

    /** Datagrams dropped since the socket was made, modulo 2^32. */
    public long drops() {
        return drops;
    }

    /** Datagrams dropped since {@link #drops()} was {@code earlier}, across a wrap; 0 if the count went backwards. */
    public long dropsSince(long earlier) {
        return Math.max(0, (int) (drops - earlier));
    }

    /** The limit on {@link #queuedBytes()}, which is twice what SO_RCVBUF was granted; 0 if unknown. */
    public long receiveBufferBytes() {
        return receiveBufferBytes;
    }
}
