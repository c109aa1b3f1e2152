package dev.irqledger.capture;

import dev.irqledger.input.BadInputException;
import dev.irqledger.input.Input;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The bytes of a capture, in constant memory. Reading past the end throws {@link EOFException}. */
final class CaptureStream {
    /** Wireshark's limit on a pcapng block. A length above it means that the file is damaged. */
    static final int MAX_RECORD_BYTES = 16 << 20;

    /** Enough for a UDP header behind several VLAN tags and IPv6 extension headers. */
    private static final int HEAD_BYTES = 1024;

    private final Input input;
    private final ByteBuffer fields = ByteBuffer.allocate(HEAD_BYTES);
    private final ByteBuffer head = ByteBuffer.allocate(HEAD_BYTES);
    private final byte[] discarded = new byte[8192];
    private long position;

    CaptureStream(Input input) {
        this.input = input;
    }

    void order(ByteOrder order) {
        fields.order(order);
    }

    boolean atEnd() {
        return input.peek(1).length == 0;
    }

    long position() {
        return position;
    }

    /** Returns the next few bytes in the file's byte order, until the next call. */
    ByteBuffer fields(int bytes) throws IOException {
        fill(fields.array(), bytes);
        return fields.clear().limit(bytes);
    }

    /** Reads a whole packet, and returns its first bytes in network order. */
    ByteBuffer packet(long bytes) throws IOException {
        int kept = (int) Math.min(bytes, HEAD_BYTES);
        fill(head.array(), kept);
        skipTo(position + bytes - kept);
        return head.clear().limit(kept);
    }

    /** Reads rather than seeks, as a file lets a seek pass its end and a pipe lets none. */
    void skipTo(long target) throws IOException {
        while (position < target) {
            fill(discarded, (int) Math.min(discarded.length, target - position));
        }
    }

    BadInputException damaged(String problem) {
        return new BadInputException(input.name() + ": damaged capture near byte " + position + ": " + problem);
    }

    private void fill(byte[] into, int bytes) throws IOException {
        if (input.bytes().readNBytes(into, 0, bytes) < bytes) {
            throw new EOFException();
        }
        position += bytes;
    }
}
