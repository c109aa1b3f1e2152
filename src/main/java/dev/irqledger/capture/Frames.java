package dev.irqledger.capture;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the UDP header in a captured packet. Only a datagram's first fragment has one, so each is counted once. */
final class Frames {
    private static final int NO_ETHER_TYPE = -1;
    private static final Link RAW = new Link(0, NO_ETHER_TYPE);
    private static final Link BSD_LOOPBACK = new Link(4, NO_ETHER_TYPE);

    /** By LINKTYPE number: Ethernet, Linux cooked v1 and v2, two loopbacks, and raw IP under its five numbers. */
    private static final Map<Integer, Link> LINKS = Map.of(
            1, new Link(14, 12),
            113, new Link(16, 14),
            276, new Link(20, 0),
            0, BSD_LOOPBACK,
            108, BSD_LOOPBACK,
            12, RAW,
            14, RAW,
            101, RAW,
            228, RAW,
            229, RAW);

    private static final Set<Integer> VLAN_TAGS = Set.of(0x8100, 0x88a8, 0x9100);
    private static final Set<Integer> IP = Set.of(0x0800, 0x86dd);
    /** Hop-by-hop options, routing and destination options. */
    private static final Set<Integer> IPV6_EXTENSIONS = Set.of(0, 43, 60);

    private static final int IPV6_FRAGMENT = 44;
    private static final int IPV6_AUTHENTICATION = 51;
    private static final int UDP = 17;
    private static final int UDP_HEADER_BYTES = 8;
    private static final int NOT_FOUND = -1;

    private record Link(int headerBytes, int etherTypeAt) {}

    record Datagram(int port, int payloadBytes) {}

    private Frames() {}

    static boolean knows(int linkType) {
        return LINKS.containsKey(linkType);
    }

    /** Returns null for any other protocol, a later fragment, or a packet captured too short to tell. */
    static @Nullable Datagram datagram(int linkType, ByteBuffer frame) {
        int ip = ipOffset(LINKS.getOrDefault(linkType, RAW), frame);
        if (ip == NOT_FOUND || ip + 20 > frame.limit()) {
            return null;
        }
        int udp = switch ((frame.get(ip) >> 4) & 0xf) {
            case 4 -> afterIpv4(frame, ip);
            case 6 -> afterIpv6(frame, ip);
            default -> NOT_FOUND;
        };
        if (udp == NOT_FOUND || udp + UDP_HEADER_BYTES > frame.limit()) {
            return null;
        }
        return new Datagram(word(frame, udp + 2), Math.max(0, word(frame, udp + 4) - UDP_HEADER_BYTES));
    }

    private static int ipOffset(Link link, ByteBuffer frame) {
        int offset = link.headerBytes();
        if (link.etherTypeAt() == NO_ETHER_TYPE || offset > frame.limit()) {
            return offset;
        }
        int etherType = word(frame, link.etherTypeAt());
        for (; VLAN_TAGS.contains(etherType) && offset + 4 <= frame.limit(); offset += 4) {
            etherType = word(frame, offset + 2);
        }
        return IP.contains(etherType) ? offset : NOT_FOUND;
    }

    private static int afterIpv4(ByteBuffer frame, int ip) {
        int headerBytes = 4 * (frame.get(ip) & 0xf);
        boolean first = (word(frame, ip + 6) & 0x1fff) == 0;
        return first && headerBytes >= 20 && frame.get(ip + 9) == UDP ? ip + headerBytes : NOT_FOUND;
    }

    private static int afterIpv6(ByteBuffer frame, int ip) {
        int next = frame.get(ip + 6) & 0xff;
        int offset = ip + 40;
        while (next != UDP && offset + 8 <= frame.limit()) {
            int header = next;
            int length = frame.get(offset + 1) & 0xff;
            next = frame.get(offset) & 0xff;
            if (IPV6_EXTENSIONS.contains(header)) {
                offset += 8 * (length + 1);
            } else if (header == IPV6_AUTHENTICATION) {
                offset += 4 * (length + 2);
            } else if (header == IPV6_FRAGMENT && (word(frame, offset + 2) >> 3) == 0) {
                offset += 8;
            } else {
                return NOT_FOUND;
            }
        }
        return next == UDP ? offset : NOT_FOUND;
    }

    private static int word(ByteBuffer frame, int at) {
        return Short.toUnsignedInt(frame.getShort(at));
    }
}
