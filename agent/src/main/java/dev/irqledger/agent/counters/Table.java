package dev.irqledger.agent.counters;

import java.nio.ByteBuffer;

/** The arrays of records in the counters file. Records are whole cache lines, so no two writers share one. */
enum Table {
    THREADS(32, Layout.HEADER_BYTES, 8_192, 256, 256),
    SOCKETS(40, THREADS.end(), 16_384, 64, 64),
    /** One record for each pair of a thread and a socket that it uses. */
    FLOWS(48, SOCKETS.end(), 32_768, 64, Layout.FLOW_DATAGRAMS);

    /** The file ends with a second copy of the magic number. */
    static final int TRAILER = FLOWS.end();

    static final int FILE_BYTES = TRAILER + Long.BYTES;

    /** Where the header keeps the number of slots that have ever been used. */
    final int usedField;

    final int capacity;
    final int recordBytes;
    private final int start;
    private final int sealedBytes;

    Table(int usedField, int start, int capacity, int recordBytes, int sealedBytes) {
        this.usedField = usedField;
        this.start = start;
        this.capacity = capacity;
        this.recordBytes = recordBytes;
        this.sealedBytes = sealedBytes;
    }

    int offset(int slot) {
        return start + slot * recordBytes;
    }

    /** The seal that the record at this offset should carry; never {@link Layout#UNSEALED}. */
    long seal(ByteBuffer buffer, int record) {
        long hash = Layout.MAGIC;
        for (int at = Long.BYTES; at < sealedBytes; at += Long.BYTES) {
            hash = (hash ^ buffer.getLong(record + at)) * 0x9e37_79b9_7f4a_7c15L;
            hash ^= hash >>> 29;
        }
        return hash | 1;
    }

    private int end() {
        return offset(capacity);
    }
}
