package dev.irqledger.capture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** The pcapng format: any number of sections, each with its own byte order and interfaces. Other blocks are skipped. */
final class Pcapng {
    private static final int SECTION = 0x0a0d0d0a;
    private static final int BYTE_ORDER_MAGIC = 0x1a2b3c4d;
    private static final int INTERFACE = 1;
    private static final int OBSOLETE_PACKET = 2;
    private static final int SIMPLE_PACKET = 3;
    private static final int ENHANCED_PACKET = 6;
    private static final int OPTION_RESOLUTION = 9;
    private static final int OPTION_OFFSET = 14;
    private static final int MAX_INTERFACES = 65_536;
    private static final long MAX_SECONDS = 1L << 32;

    private final CaptureStream stream;
    private final FrameListener listener;
    private final List<Interface> interfaces = new ArrayList<>();
    private long bodyEnd;
    private long lastTimeNs;

    private record Interface(int linkType, long unitsPerSecond, long offsetSeconds) {}

    Pcapng(CaptureStream stream, FrameListener listener) {
        this.stream = stream;
        this.listener = listener;
    }

    static boolean begins(byte[] start) {
        return start.length >= Integer.BYTES && ByteBuffer.wrap(start).getInt() == SECTION;
    }

    void read() throws IOException {
        while (!stream.atEnd()) {
            long start = stream.position();
            ByteBuffer header = stream.fields(8);
            int type = header.getInt(0);
            int length = type == SECTION
                    ? beginSection(header.order(ByteOrder.BIG_ENDIAN).getInt(4))
                    : header.getInt(4);
            bodyEnd = start + length - Integer.BYTES;
            if (length > CaptureStream.MAX_RECORD_BYTES || length % 4 != 0 || bodyEnd < stream.position()) {
                throw stream.damaged("a block cannot be " + Integer.toUnsignedString(length) + " bytes long");
            }
            switch (type) {
                case INTERFACE -> describeInterface();
                case ENHANCED_PACKET, OBSOLETE_PACKET -> packet(type);
                case SIMPLE_PACKET -> simplePacket();
                default -> stream.skipTo(bodyEnd);
            }
            stream.skipTo(bodyEnd);
            if (stream.fields(Integer.BYTES).getInt(0) != length) {
                throw stream.damaged("a block's two lengths differ");
            }
        }
    }

    /** The block's length comes before the mark that says how to read it. */
    private int beginSection(int bigEndianLength) throws IOException {
        int magic = stream.fields(Integer.BYTES).getInt(0);
        if (magic != BYTE_ORDER_MAGIC && Integer.reverseBytes(magic) != BYTE_ORDER_MAGIC) {
            throw stream.damaged("a section has no byte-order mark");
        }
        stream.order(magic == BYTE_ORDER_MAGIC ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        interfaces.clear();
        return magic == BYTE_ORDER_MAGIC ? bigEndianLength : Integer.reverseBytes(bigEndianLength);
    }

    private void describeInterface() throws IOException {
        int linkType = Short.toUnsignedInt(body(8).getShort(0));
        long unitsPerSecond = 1_000_000;
        long offsetSeconds = 0;
        while (stream.position() < bodyEnd) {
            ByteBuffer option = body(4);
            int code = option.getShort(0);
            int length = Short.toUnsignedInt(option.getShort(2));
            long end = Math.min(bodyEnd, stream.position() + (length + 3) / 4 * 4L);
            if (code == OPTION_RESOLUTION && length == 1) {
                unitsPerSecond = unitsPerSecond(body(1).get(0));
            } else if (code == OPTION_OFFSET && length == Long.BYTES) {
                offsetSeconds = body(Long.BYTES).getLong(0);
            }
            stream.skipTo(code == 0 ? bodyEnd : end);
        }
        if (interfaces.size() == MAX_INTERFACES) {
            throw stream.damaged("a section is over the limit of " + MAX_INTERFACES + " interfaces");
        }
        interfaces.add(new Interface(linkType, unitsPerSecond, offsetSeconds));
    }

    /** A negative power of ten, or of two if the top bit is set. */
    private long unitsPerSecond(byte resolution) {
        double units = Math.pow(resolution < 0 ? 2 : 10, resolution & 0x7f);
        if (units >= 0x1p63) {
            throw stream.damaged("an interface's time resolution is too fine to count in");
        }
        return (long) units;
    }

    private void packet(int type) throws IOException {
        ByteBuffer fields = body(20);
        Interface source = source(type == ENHANCED_PACKET ? fields.getInt(0) : Short.toUnsignedInt(fields.getShort(0)));
        long units = ((long) fields.getInt(4) << 32) | Integer.toUnsignedLong(fields.getInt(8));
        long bytes = Integer.toUnsignedLong(fields.getInt(12));
        long seconds = Long.divideUnsigned(units, source.unitsPerSecond()) + source.offsetSeconds();
        if (seconds < -MAX_SECONDS || seconds > MAX_SECONDS || stream.position() + bytes > bodyEnd) {
            throw stream.damaged("a packet's time or length is impossible");
        }
        double fraction = (double) Long.remainderUnsigned(units, source.unitsPerSecond()) / source.unitsPerSecond();
        lastTimeNs = seconds * 1_000_000_000 + Math.round(fraction * 1e9);
        listener.frame(lastTimeNs, source.linkType(), stream.packet(bytes));
    }

    /** It has no time of its own, and takes that of the packet before it. */
    private void simplePacket() throws IOException {
        long original = Integer.toUnsignedLong(body(4).getInt(0));
        listener.frame(
                lastTimeNs, source(0).linkType(), stream.packet(Math.min(original, bodyEnd - stream.position())));
    }

    private Interface source(int number) {
        if (number < 0 || number >= interfaces.size()) {
            throw stream.damaged("a packet names an interface that has not been described");
        }
        return interfaces.get(number);
    }

    private ByteBuffer body(int bytes) throws IOException {
        if (stream.position() + bytes > bodyEnd) {
            throw stream.damaged("a block is too short for its type");
        }
        return stream.fields(bytes);
    }
}
