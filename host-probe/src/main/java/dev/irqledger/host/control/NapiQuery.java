package dev.irqledger.host.control;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import dev.irqledger.host.libc.LibC;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Asks generic netlink for a device's NAPI instances, in the calling thread's namespace. Linux answers since 6.8. */
final class NapiQuery {
    private static final int AF_NETLINK = 16;
    private static final int SOCK_DGRAM_CLOEXEC = 0x8_0002;
    private static final int NETLINK_GENERIC = 16;
    private static final int MSG_DONTWAIT = 0x40;
    private static final int REQUEST = 1;
    private static final int REQUEST_DUMP = 0x301;
    private static final int NLMSG_DONE = 3;
    private static final int GENL_ID_CTRL = 16;
    private static final int CTRL_CMD_GETFAMILY = 3;
    private static final int CTRL_ATTR_FAMILY_ID = 1;
    private static final int CTRL_ATTR_FAMILY_NAME = 2;
    private static final int NETDEV_CMD_NAPI_GET = 11;
    private static final int NETDEV_A_NAPI_IFINDEX = 1;
    private static final int NETDEV_A_NAPI_PID = 4;

    /** The sizes of nlmsghdr and genlmsghdr together, and of nlattr. */
    private static final int HEADERS = 20;

    private static final int ATTRIBUTE_HEADER = 4;

    private final ByteBuffer buffer = ByteBuffer.allocateDirect(32 << 10).order(ByteOrder.nativeOrder());

    /** For each instance the id of its thread, or 0 if it has none. Empty if this kernel cannot tell. */
    Optional<List<Integer>> threads(int deviceIndex) throws IOException {
        Pointer address = Native.getDirectBufferPointer(buffer);
        int fd = SystemCall.to("open netlink", () -> LibC.socket(AF_NETLINK, SOCK_DGRAM_CLOEXEC, NETLINK_GENERIC));
        try {
            request(GENL_ID_CTRL, REQUEST, CTRL_CMD_GETFAMILY, CTRL_ATTR_FAMILY_NAME, 8)
                    .put("netdev\0\0".getBytes(US_ASCII));
            Optional<List<Integer>> family = exchange(fd, address, CTRL_ATTR_FAMILY_ID, false);
            if (family.isEmpty()) {
                return family;
            }
            request(family.get().get(0), REQUEST_DUMP, NETDEV_CMD_NAPI_GET, NETDEV_A_NAPI_IFINDEX, Integer.BYTES)
                    .putInt(deviceIndex);
            return exchange(fd, address, NETDEV_A_NAPI_PID, true);
        } finally {
            LibC.close(fd);
        }
    }

    /** Writes a request with one attribute, up to that attribute's value. */
    private ByteBuffer request(int family, int flags, int command, int attribute, int valueBytes) {
        return buffer.clear()
                .putInt(HEADERS + ATTRIBUTE_HEADER + valueBytes)
                .putShort((short) family)
                .putShort((short) flags)
                .putLong(0)
                .put(new byte[] {(byte) command, 1, 0, 0})
                .putShort((short) (ATTRIBUTE_HEADER + valueBytes))
                .putShort((short) attribute);
    }

    /** Sends the request, and returns one attribute of each answer; empty if the kernel refuses. */
    private Optional<List<Integer>> exchange(int fd, Pointer address, int attribute, boolean dump) throws IOException {
        SystemCall.to("ask netlink", () -> (int) LibC.send(fd, address, buffer.position(), 0));
        List<Integer> values = new ArrayList<>();
        do {
            int length =
                    SystemCall.to("read netlink", () -> (int) LibC.recv(fd, address, buffer.capacity(), MSG_DONTWAIT));
            for (int message = 0; message < length; message += aligned(buffer.getInt(message))) {
                if (buffer.getShort(message + 4) <= NLMSG_DONE) {
                    // Both the end of a dump and an error carry an errno after the first header.
                    return buffer.getInt(message + 16) == 0 ? Optional.of(values) : Optional.empty();
                }
                values.add(valueOf(attribute, message));
            }
        } while (dump);
        return Optional.of(values);
    }

    private int valueOf(int attribute, int message) {
        int end = message + buffer.getInt(message);
        for (int at = message + HEADERS; at < end; at += aligned(buffer.getShort(at))) {
            if (buffer.getShort(at + 2) == attribute) {
                boolean wide = buffer.getShort(at) == ATTRIBUTE_HEADER + Integer.BYTES;
                return wide ? buffer.getInt(at + ATTRIBUTE_HEADER) : buffer.getShort(at + ATTRIBUTE_HEADER);
            }
        }
        return 0;
    }

    private static int aligned(int size) {
        return (size + 3) & -4;
    }
}
