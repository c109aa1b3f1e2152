package dev.irqledger.capture;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.List;

/** Writes packets and capture files for the tests. */
public final class CaptureFiles {
    public static final int RAW_IP = 101;

    /** A packet and its time. */
    public record Packet(long timeNs, byte[] bytes) {}

    private CaptureFiles() {}

    static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replace(" ", ""));
    }

    static byte[] join(byte[]... parts) {
        var all = new ByteArrayOutputStream();
        List.of(parts).forEach(all::writeBytes);
        return all.toByteArray();
    }

    static byte[] udp(int port, int payloadBytes) {
        return ByteBuffer.allocate(8 + payloadBytes)
                .putShort((short) 9)
                .putShort((short) port)
                .putShort((short) (8 + payloadBytes))
                .array();
    }

    static byte[] ipv4(int protocol, int fragmentField, byte[] body) {
        return join(hex("4500 0000 0000 %04x 40%02x 0000 0a000001 0a000002".formatted(fragmentField, protocol)), body);
    }

    static byte[] ipv6(int nextHeader, byte[] body) {
        return join(hex("60000000 0000 %02x40".formatted(nextHeader)), new byte[32], body);
    }

    /** A raw IPv4 datagram. */
    public static Packet datagram(long timeNs, int port, int payloadBytes) {
        return new Packet(timeNs, ipv4(17, 0, udp(port, payloadBytes)));
    }

    /** A pcap file with times in units of 1 or 1,000 ns. */
    public static byte[] pcap(ByteOrder order, int unitNs, int linkType, List<Packet> packets) {
        var file = new ByteArrayOutputStream();
        file.writeBytes(ints(order, unitNs == 1 ? 0xa1b23c4d : 0xa1b2c3d4, 0, 0, 0, 65_535, linkType));
        for (Packet packet : packets) {
            int length = packet.bytes().length;
            file.writeBytes(ints(
                    order,
                    (int) (packet.timeNs() / 1_000_000_000),
                    (int) (packet.timeNs() % 1_000_000_000 / unitNs),
                    length,
                    length));
            file.writeBytes(packet.bytes());
        }
        return file.toByteArray();
    }

    /** One pcapng section with nanosecond times, and a block of an unknown type. */
    static byte[] pcapng(ByteOrder order, int linkType, List<Packet> packets) {
        var file = new ByteArrayOutputStream();
        file.writeBytes(block(order, 0x0a0d0d0a, ints(order, 0x1a2b3c4d, 0, -1, -1)));
        ByteBuffer description = ByteBuffer.allocate(20)
                .order(order)
                .putShort((short) linkType)
                .putShort((short) 0)
                .putInt(0);
        file.writeBytes(block(
                order,
                1,
                description
                        .putShort((short) 9)
                        .putShort((short) 1)
                        .put((byte) 9)
                        .array()));
        file.writeBytes(block(order, 0xbad, new byte[5]));
        for (Packet packet : packets) {
            int length = packet.bytes().length;
            file.writeBytes(block(
                    order,
                    6,
                    join(
                            ints(order, 0, (int) (packet.timeNs() >>> 32), (int) packet.timeNs(), length, length),
                            packet.bytes())));
        }
        return file.toByteArray();
    }

    static byte[] block(ByteOrder order, int type, byte[] body) {
        int padding = -body.length & 3;
        int length = 12 + body.length + padding;
        return join(ints(order, type, length), body, new byte[padding], ints(order, length));
    }

    static byte[] ints(ByteOrder order, int... values) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * values.length).order(order);
        bytes.asIntBuffer().put(values);
        return bytes.array();
    }
}
