package dev.irqledger.record;

import dev.irqledger.host.proc.UdpSocket;
import dev.irqledger.trace.SocketInfo;
import dev.irqledger.trace.SocketSample;
import dev.irqledger.trace.TraceListener;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One UDP socket of the target, as the agent and the kernel each describe it. */
final class WatchedSocket {
    /** The kernel's listing can miss a socket while others close, so one absence proves nothing. */
    private static final int ABSENCES_UNTIL_CLOSED = 3;

    private static final long BACKLOG_BYTES = 16 << 10;

    private final long inode;
    private @Nullable WatchedThread reader;
    private @Nullable SocketInfo announced;
    private String address = "";
    private int port;
    private boolean hooked;
    private long bufferBytes;
    private long requestedBufferBytes;
    private boolean changed = true;
    private boolean mentioned;
    private boolean closed;
    private int absences;
    private long totalDrops;
    private long dropped;
    private long queuedBytes;

    WatchedSocket(long inode) {
        this.inode = inode;
    }

    void hooked(String localAddress, int localPort, long requested) {
        hooked = true;
        address = localAddress;
        port = localPort;
        requestedBufferBytes = requested;
        changed = true;
    }

    /** Notes that the coming sample names this socket in its reads or work. */
    void mention() {
        mentioned = true;
    }

    void readBy(WatchedThread thread) {
        mention();
        reader = thread;
    }

    void listed(UdpSocket socket) {
        absences = -1;
        if (port != socket.localPort() || bufferBytes != socket.receiveBufferBytes()) {
            address = socket.localAddress();
            port = socket.localPort();
            bufferBytes = socket.receiveBufferBytes();
            changed = true;
        }
        queuedBytes = socket.queuedBytes();
        dropsReached(totalDrops + socket.dropsSince(totalDrops));
        // To tell why a reader is behind, the findings need its time in the right intervals.
        if (reader != null && (dropped > 0 || queuedBytes >= BACKLOG_BYTES)) {
            reader.watchClosely();
        }
    }

    /** {@code finalDrops} is the kernel's count at the close, or -1. */
    void closed(long finalDrops) {
        closed = true;
        dropsReached(Math.max(totalDrops, finalDrops));
    }

    private void dropsReached(long total) {
        dropped += total - totalDrops;
        totalDrops = total;
    }

    /** Makes the present the starting point. */
    void forgetPast() {
        dropped = 0;
        mentioned = false;
    }

    /** Adds the socket to a sample if there is something to tell, and returns false if that was the last of it. */
    boolean report(boolean afterListing, TraceListener listener, List<SocketSample> sample) {
        absences += afterListing ? 1 : 0;
        // The agent may know a socket that the kernel does not list yet, and still be reporting reads from it.
        closed |= absences >= ABSENCES_UNTIL_CLOSED && !mentioned;
        if (changed && (!closed || mentioned || dropped > 0)) {
            changed = false;
            SocketInfo info = new SocketInfo(inode, address, port, hooked, bufferBytes, requestedBufferBytes);
            if (!info.equals(announced)) {
                announced = info;
                listener.socket(info);
            }
        }
        if (announced != null && (queuedBytes > 0 || dropped > 0 || closed)) {
            sample.add(new SocketSample(inode, queuedBytes, dropped, closed));
        }
        forgetPast();
        queuedBytes = 0;
        return !closed;
    }
}
