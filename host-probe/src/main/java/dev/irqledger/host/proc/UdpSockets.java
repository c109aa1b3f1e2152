package dev.irqledger.host.proc;

import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The bound UDP sockets of a process's network namespace, whoever owns them. */
public final class UdpSockets implements AutoCloseable {
    private static final boolean LITTLE_ENDIAN = ByteOrder.nativeOrder().equals(ByteOrder.LITTLE_ENDIAN);

    private final ProcText text = new ProcText();
    private final UdpSocket socket = new UdpSocket();
    private final LongMap visited = new LongMap();
    private final ProcFile udp;
    private final ProcFile udp6;
    private @Nullable SocketDiag diag;

    /** @param process a folder such as {@code /proc/1234} */
    public UdpSockets(Path process) {
        this(process, SocketDiag.open(process));
    }

    UdpSockets(Path process, @Nullable SocketDiag diag) {
        this.udp = ProcFile.rows(process.resolve("net/udp"));
        this.udp6 = ProcFile.rows(process.resolve("net/udp6"));
        this.diag = diag;
    }

    /** Visits each socket at most once. One may be missed while others are being closed; the next call finds it. */
    public void sample(Consumer<UdpSocket> visitor) {
        visited.clear();
        sample(false, visitor);
        sample(true, visitor);
    }

    private void sample(boolean ipv6, Consumer<UdpSocket> visitor) {
        socket.ipv6 = ipv6;
        if (diag != null) {
            diag.request(ipv6);
            while (diag.next(socket)) {
                visitOnce(visitor);
            }
            if (!diag.failed()) {
                return;
            }
            // The udp_diag module is missing, or a sandbox refuses it.
            diag.close();
            diag = null;
        }
        (ipv6 ? udp6 : udp).readInto(text);
        while (text.nextLine()) {
            if (parseRow()) {
                visitOnce(visitor);
            }
        }
    }

    /** The kernel lists sockets a page at a time and finds its place by counting, so a new one can repeat another. */
    private void visitOnce(Consumer<UdpSocket> visitor) {
        if (socket.inode > 0 && visited.get(socket.inode) == LongMap.ABSENT) {
            visited.put(socket.inode, 1);
            visitor.accept(socket);
        }
    }

    /** The columns are: slot, local, remote, state, tx:rx, timer, retransmits, uid, timeout, inode, refs, pointer, drops. */
    private boolean parseRow() {
        text.skipWords(1);
        if (!text.hasWord() || !parseAddress() || !text.take(":")) {
            return false;
        }
        socket.localPort = (int) text.digits(16, 4);
        text.skipWords(2);
        text.hex();
        socket.queuedBytes = text.take(":") ? Math.max(0, (int) text.hex()) : 0;
        text.skipWords(4);
        socket.inode = text.decimal();
        text.skipWords(2);
        // Older kernels print the 32-bit count as a signed number.
        long sign = text.take("-") ? -1 : 1;
        socket.drops = (sign * Math.max(0, text.decimal())) & 0xffffffffL;
        socket.receiveBufferBytes = 0;
        return socket.localPort >= 0;
    }

    /** An address is printed as 32-bit words in the host's byte order. */
    private boolean parseAddress() {
        for (int at = 0; at < (socket.ipv6 ? 16 : 4); at += 4) {
            long word = text.digits(16, 8);
            if (word < 0) {
                return false;
            }
            for (int i = 0; i < 4; i++) {
                socket.address[at + i] = (byte) (word >> (8 * (LITTLE_ENDIAN ? i : 3 - i)));
            }
        }
        return true;
    }

    @Override
    public void close() {
        if (diag != null) {
            diag.close();
            diag = null;
        }
        udp.close();
        udp6.close();
    }
}
