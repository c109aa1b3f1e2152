package dev.irqledger.host.proc;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import dev.irqledger.host.libc.LibC;
import dev.irqledger.host.libc.NativeAccess;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Lists UDP sockets through netlink, as {@code ss} does. Unlike {@code /proc/net/udp} it gives each buffer's size. */
final class SocketDiag implements AutoCloseable {
    private static final int AF_INET = 2;
    private static final int AF_INET6 = 10;
    private static final int AF_NETLINK = 16;
    private static final int SOCK_DGRAM = 2;
    private static final int CLOEXEC = 0x80000;
    private static final int CLONE_NEWNET = 0x40000000;
    private static final int MSG_DONTWAIT = 0x40;
    private static final int NETLINK_SOCK_DIAG = 4;
    private static final int IPPROTO_UDP = 17;
    private static final short SOCK_DIAG_BY_FAMILY = 20;
    private static final short NLM_F_REQUEST_DUMP = 0x301;
    private static final short NLMSG_DONE = 3;
    private static final int INET_DIAG_SKMEMINFO = 7;

    // Sizes of nlmsghdr, inet_diag_req_v2 and inet_diag_msg, and offsets into the last and into its SKMEMINFO.
    private static final int HEADER = 16;
    private static final int REQUEST = 56;
    private static final int MESSAGE = 72;
    private static final int SOURCE_PORT = 4;
    private static final int SOURCE_ADDRESS = 8;
    private static final int RECEIVE_QUEUE = 56;
    private static final int INODE = 68;
    private static final int MEMINFO_RCVBUF = 8;
    private static final int MEMINFO_DROPS = 36;

    private final int fd;
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(32 << 10).order(ByteOrder.nativeOrder());
    private final Pointer address = Native.getDirectBufferPointer(buffer);
    private int position;
    private int length;
    private boolean failed;

    private SocketDiag(int fd) {
        this.fd = fd;
    }

    /** Returns null without native calls, or if the process is in a network namespace that this one may not enter. */
    static @Nullable SocketDiag open(Path process) {
        Path namespace = process.resolve("ns/net");
        try {
            boolean shared = Files.isSameFile(namespace, Path.of("/proc/thread-self/ns/net"));
            if (!NativeAccess.available()) {
                return null;
            }
            // A socket stays in the namespace where it was made, so only a short-lived thread has to move.
            int fd = shared
                    ? newSocket()
                    : CompletableFuture.supplyAsync(() -> newSocketIn(namespace), task -> new Thread(task).start())
                            .join();
            return fd < 0 ? null : new SocketDiag(fd);
        } catch (IOException e) {
            return null;
        }
    }

    private static int newSocketIn(Path namespace) {
        int handle = LibC.open(namespace.toString(), CLOEXEC);
        if (handle < 0) {
            return -1;
        }
        int fd = LibC.setns(handle, CLONE_NEWNET) == 0 ? newSocket() : -1;
        LibC.close(handle);
        return fd;
    }

    private static int newSocket() {
        return LibC.socket(AF_NETLINK, SOCK_DGRAM | CLOEXEC, NETLINK_SOCK_DIAG);
    }

    /** Starts a listing, which {@link #next} must then read to its end. */
    void request(boolean ipv6) {
        for (int at = 0; at < HEADER + REQUEST; at += Long.BYTES) {
            buffer.putLong(at, 0);
        }
        buffer.putInt(0, HEADER + REQUEST).putShort(4, SOCK_DIAG_BY_FAMILY).putShort(6, NLM_F_REQUEST_DUMP);
        buffer.put(HEADER, (byte) (ipv6 ? AF_INET6 : AF_INET)).put(HEADER + 1, (byte) IPPROTO_UDP);
        buffer.put(HEADER + 2, (byte) (1 << (INET_DIAG_SKMEMINFO - 1))).putInt(HEADER + 4, ~0);
        position = 0;
        length = 0;
        failed = LibC.send(fd, address, HEADER + REQUEST, 0) < 0;
    }

    boolean next(UdpSocket socket) {
        if (!failed && position >= length) {
            // The kernel fills the next batch inside send and recv themselves, so there is never anything to wait for.
            length = (int) LibC.recv(fd, address, buffer.capacity(), MSG_DONTWAIT);
            position = 0;
            failed = length < HEADER;
        }
        if (failed) {
            return false;
        }
        short type = buffer.getShort(position + 4);
        if (type != SOCK_DIAG_BY_FAMILY) {
            failed = type != NLMSG_DONE || buffer.getInt(position + HEADER) < 0;
            return false;
        }
        int end = position + buffer.getInt(position);
        read(position + HEADER, end, socket);
        position = aligned(end);
        return !failed;
    }

    private void read(int message, int end, UdpSocket socket) {
        int port = message + SOURCE_PORT;
        socket.localPort = (buffer.get(port) & 0xff) << 8 | (buffer.get(port + 1) & 0xff);
        buffer.get(message + SOURCE_ADDRESS, socket.address);
        socket.queuedBytes = Math.max(0, buffer.getInt(message + RECEIVE_QUEUE));
        socket.inode = Integer.toUnsignedLong(buffer.getInt(message + INODE));
        for (int at = message + MESSAGE; at < end; at += aligned(Math.max(4, buffer.getShort(at)))) {
            if (buffer.getShort(at + 2) == INET_DIAG_SKMEMINFO && buffer.getShort(at) > MEMINFO_DROPS) {
                socket.receiveBufferBytes = Integer.toUnsignedLong(buffer.getInt(at + MEMINFO_RCVBUF));
                socket.drops = Integer.toUnsignedLong(buffer.getInt(at + MEMINFO_DROPS));
                return;
            }
        }
        // Before Linux 4.7 the answer has no drop count.
        failed = true;
    }

    /** Whether the last listing ended in an error. */
    boolean failed() {
        return failed;
    }

    private static int aligned(int size) {
        return (size + 3) & ~3;
    }

    @Override
    public void close() {
        LibC.close(fd);
    }
}
