package dev.irqledger.capture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The classic pcap format, with microsecond or nanosecond times, in either byte order. */
final class Pcap {
    private static final int MICROSECONDS = 0xa1b2c3d4;
    private static final int NANOSECONDS = 0xa1b23c4d;
    private static final int FILE_HEADER_BYTES = 24;
    private static final int RECORD_HEADER_BYTES = 16;

    private Pcap() {}

    static boolean begins(byte[] start) {
        int magic = start.length < Integer.BYTES ? 0 : ByteBuffer.wrap(start).getInt();
        return isMagic(magic) || isMagic(Integer.reverseBytes(magic));
    }

    private static boolean isMagic(int magic) {
        return magic == MICROSECONDS || magic == NANOSECONDS;
    }

    static void read(CaptureStream stream, FrameListener listener) throws IOException {
        ByteBuffer header = stream.fields(FILE_HEADER_BYTES);
        stream.order(isMagic(header.getInt(0)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        long fractionNs = header.getInt(0) == MICROSECONDS ? 1_000 : 1;
        // The upper bits of this field describe the frame check sequence.
        int linkType = header.getInt(20) & 0xffff;
        while (!stream.atEnd()) {
            ByteBuffer record = stream.fields(RECORD_HEADER_BYTES);
            long timeNs = Integer.toUnsignedLong(record.getInt(0)) * 1_000_000_000
                    + Integer.toUnsignedLong(record.getInt(4)) * fractionNs;
            long bytes = Integer.toUnsignedLong(record.getInt(8));
            if (bytes > CaptureStream.MAX_RECORD_BYTES) {
                throw stream.damaged(
                        "a packet of " + bytes + " bytes is over the limit of " + CaptureStream.MAX_RECORD_BYTES);
            }
            listener.frame(timeNs, linkType, stream.packet(bytes));
        }
    }
}
