package dev.irqledger.capture;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;

/** The datagrams for one port. Times are kept as gaps of seven bits a byte, which takes about three bytes each. */
public final class PortArrivals {
    private static final int FIRST_CHUNK_BYTES = 16;
    private static final int LARGEST_CHUNK_BYTES = 1 << 15;
    private static final int MORE = 0x80;

    private final int port;
    private final long firstNs;
    private final List<byte[]> chunks = new ArrayList<>(List.of(new byte[FIRST_CHUNK_BYTES]));
    private int used;
    private long lastNs;
    private long count;
    private long payloadBytes;

    PortArrivals(int port, long firstNs) {
        this.port = port;
        this.firstNs = firstNs;
        lastNs = firstNs;
    }

    void add(long timeNs, int bytes) {
        long gap = Math.max(0, timeNs - lastNs);
        lastNs += gap;
        count++;
        payloadBytes += bytes;
        for (; gap >= MORE; gap >>>= 7) {
            put((byte) (gap | MORE));
        }
        put((byte) gap);
    }

    private void put(byte value) {
        byte[] chunk = chunks.get(chunks.size() - 1);
        if (used == chunk.length) {
            chunk = new byte[Math.min(LARGEST_CHUNK_BYTES, used + used / 2)];
            chunks.add(chunk);
            used = 0;
        }
        chunk[used++] = value;
    }

    /** Returns the arrival times in order. It can be asked {@link #count} times. */
    public LongSupplier times() {
        return new LongSupplier() {
            private long timeNs = firstNs;
            private int chunk;
            private int at;

            @Override
            public long getAsLong() {
                int value = MORE;
                for (int shift = 0; (value & MORE) != 0; shift += 7) {
                    if (at == chunks.get(chunk).length) {
                        chunk++;
                        at = 0;
                    }
                    value = chunks.get(chunk)[at++];
                    timeNs += (long) (value & (MORE - 1)) << shift;
                }
                return timeNs;
            }
        };
    }

    public int port() {
        return port;
    }

    public long count() {
        return count;
    }

    public int meanPayloadBytes() {
        return (int) (payloadBytes / count);
    }

    long firstNs() {
        return firstNs;
    }

    long lastNs() {
        return lastNs;
    }
}
