package dev.irqledger.agent.counters;

import java.io.Closeable;
import java.io.IOException;
import java.lang.invoke.VarHandle;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.LongBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Describes threads and sockets in the counters file, and hands out counters. The caller keeps it to one thread at a
 * time. Any method throws an {@link InternalError} once the file has been truncated or overwritten.
 */
public final class CountersWriter implements Closeable {
    /** Stands for a record that has no slot yet, or found none. */
    public static final int NO_SLOT = -1;

    private final FileChannel file;
    private final MappedByteBuffer mapped;
    private final LongBuffer words;
    private final ByteBuffer draft =
            ByteBuffer.allocate(Table.THREADS.recordBytes).order(Layout.ORDER);
    private final SlotPool threads;
    private final SlotPool sockets;
    private final SlotPool flows;
    private long changes;
    private int flowSerial;

    /** Creates the file. The clock decides when a released slot has rested long enough to be used again. */
    public CountersWriter(boolean attached, LongSupplier clockNs) throws IOException {
        threads = new SlotPool(Table.THREADS.capacity, clockNs);
        sockets = new SlotPool(Table.SOCKETS.capacity, clockNs);
        flows = new SlotPool(Table.FLOWS.capacity, clockNs);
        file = CountersFile.create();
        mapped = file.map(FileChannel.MapMode.READ_WRITE, 0, Table.FILE_BYTES);
        words = mapped.order(Layout.ORDER).asLongBuffer();
        mapped.putLong(Table.TRAILER, Layout.MAGIC);
        putHeader(Layout.HEADER_ATTACHED, attached ? 1 : 0);
        putHeader(Layout.HEADER_MAGIC, Layout.MAGIC);
    }

    /** Describes a thread in its slot, or in a new one, and returns that slot. A very long name is cut. */
    public int putThread(int slot, int tid, String name) {
        clearDraft();
        ByteBuffer encoded = draft.slice(Layout.THREAD_NAME, Layout.MAX_NAME_BYTES);
        StandardCharsets.UTF_8
                .newEncoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .encode(CharBuffer.wrap(name), encoded, true);
        draft.putInt(Layout.THREAD_TID, tid).putInt(Layout.THREAD_NAME_LENGTH, encoded.position());
        return describe(Table.THREADS, threads, slot);
    }

    /** Describes a socket in its slot, or in a new one, and returns that slot. Drops count only once it is closed. */
    public int putSocket(
            int slot, long inode, InetSocketAddress local, int requestedBufferBytes, boolean closed, long drops) {
        byte[] address = local.getAddress().getAddress();
        clearDraft();
        draft.putLong(Layout.SOCKET_INODE, inode)
                .putLong(Layout.SOCKET_DROPS, drops)
                .putInt(Layout.SOCKET_PORT, local.getPort())
                .putInt(Layout.SOCKET_REQUESTED_BUFFER, requestedBufferBytes)
                .putInt(Layout.SOCKET_CLOSED, closed ? 1 : 0)
                .putInt(Layout.SOCKET_ADDRESS_LENGTH, address.length)
                .put(Layout.SOCKET_ADDRESS, address);
        return describe(Table.SOCKETS, sockets, slot);
    }

    /** New counters, or null if every slot is taken. */
    public @Nullable FlowCounters openFlow(int tid, long inode) {
        int slot = flows.claim();
        if (slot == NO_SLOT) {
            return null;
        }
        int offset = Table.FLOWS.offset(slot);
        long earlier = mapped.getLong(offset + Layout.FLOW_EARLIER) + mapped.getLong(offset + Layout.FLOW_DATAGRAMS);
        clearDraft();
        draft.putInt(Layout.FLOW_TID, tid)
                .putInt(Layout.FLOW_SERIAL, ++flowSerial)
                .putLong(Layout.FLOW_INODE, inode)
                .putLong(Layout.FLOW_EARLIER, earlier);
        return new FlowCounters(words, slot, publish(Table.FLOWS, flows, slot));
    }

    public void releaseThread(int slot) {
        threads.release(slot);
    }

    public void releaseSocket(int slot) {
        sockets.release(slot);
    }

    public void releaseFlow(FlowCounters counters) {
        flows.release(counters.slot);
    }

    /** Publishes the total of datagrams that were read without counters of their own. */
    public void putLost(long datagrams) {
        putHeader(Layout.HEADER_LOST, datagrams);
    }

    /** Hides the counters from new readers. The memory stays mapped until no hook can reach it. */
    @Override
    public void close() throws IOException {
        file.close();
    }

    private int describe(Table table, SlotPool pool, int currentSlot) {
        int slot = currentSlot == NO_SLOT ? pool.claim() : currentSlot;
        if (slot != NO_SLOT) {
            publish(table, pool, slot);
            putHeader(Layout.HEADER_CHANGES, ++changes);
        }
        return slot;
    }

    private void clearDraft() {
        Arrays.fill(draft.array(), (byte) 0);
    }

    private long publish(Table table, SlotPool pool, int slot) {
        int offset = table.offset(slot);
        long seal = table.seal(draft, 0);
        mapped.putLong(offset + Layout.SEAL, Layout.UNSEALED);
        VarHandle.storeStoreFence();
        for (int at = Long.BYTES; at < table.recordBytes; at += Long.BYTES) {
            mapped.putLong(offset + at, draft.getLong(at));
        }
        VarHandle.storeStoreFence();
        mapped.putLong(offset + Layout.SEAL, seal);
        putHeader(table.usedField, pool.used());
        return seal;
    }

    private void putHeader(int field, long value) {
        VarHandle.storeStoreFence();
        mapped.putLong(field, value);
        Mapping.checkWhole(words);
    }
}
