package dev.irqledger.agent.counters;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A fuzz target: whatever an application writes to its counters, the reader gives sane events or its one exception.
 * Random bytes would fail the first checksum, so the input is a list of edits, each a table, a slot, an offset, flags
 * and a value.
 */
public final class CountersTarget implements CountersReader.Listener {
    private static final int EDIT_BYTES = 4 + Long.BYTES;
    private static final int SLOTS = 4;
    private static final int LEAVES_OLD_SEAL = 1;
    private static final int POLLS = 2;

    private CountersTarget() {}

    public static void fuzzerTestOneInput(byte[] data) throws IOException {
        Path path = Files.createTempFile("irqledger-fuzz", "");
        try (var file = new RandomAccessFile(path.toFile(), "rw")) {
            file.setLength(Table.FILE_BYTES);
            edit(file, 0, Layout.HEADER_BYTES, Layout.HEADER_MAGIC, Layout.MAGIC);
            var reader = new CountersReader(file);
            for (ByteBuffer edits = ByteBuffer.wrap(data).order(Layout.ORDER); edits.remaining() >= EDIT_BYTES; ) {
                if ((apply(edits, file) & POLLS) != 0) {
                    reader.poll(new CountersTarget());
                }
            }
        } catch (CountersException refusal) {
            assertThat(refusal).message().containsAnyOf("counters", "version");
        } finally {
            Files.delete(path);
        }
    }

    /** Returns the edit's flags. A table beyond the last is the header. */
    private static int apply(ByteBuffer edits, RandomAccessFile file) throws IOException {
        int place = Math.floorMod(edits.get(), Table.values().length + 1);
        int slot = Math.floorMod(edits.get(), SLOTS);
        int offset = Math.floorMod(edits.get(), Layout.HEADER_BYTES - Long.BYTES + 1);
        int flags = edits.get();
        long value = edits.getLong();
        if (place == Table.values().length) {
            edit(file, 0, Layout.HEADER_BYTES, offset, value);
        } else {
            Table table = Table.values()[place];
            ByteBuffer record = edit(file, table.offset(slot), table.recordBytes, offset, value);
            if ((flags & LEAVES_OLD_SEAL) == 0) {
                edit(file, table.offset(slot), table.recordBytes, Layout.SEAL, table.seal(record, 0));
            }
        }
        return flags;
    }

    private static ByteBuffer edit(RandomAccessFile file, int start, int bytes, int offset, long value)
            throws IOException {
        ByteBuffer record = ByteBuffer.allocate(bytes).order(Layout.ORDER);
        file.getChannel().read(record, start);
        file.getChannel().write(record.putLong(offset, value).clear(), start);
        return record;
    }

    @Override
    public void thread(int tid, String name) {
        assertThat(tid).isPositive();
        assertThat(name).hasSizeLessThanOrEqualTo(Layout.MAX_NAME_BYTES);
    }

    @Override
    public void socket(long inode, String localAddress, int localPort, int requestedBufferBytes) {
        assertThat(inode).isPositive();
        assertThat(localPort).isBetween(0, 65_535);
        assertThat(requestedBufferBytes).isNotNegative();
    }

    @Override
    public void reads(int tid, long inode, long datagrams, long bytes, long fullReads) {
        assertThat(Math.min(inode, Math.min(tid, datagrams))).isPositive();
        assertThat(Math.min(bytes, fullReads)).isNotNegative();
    }

    @Override
    public void sends(int tid, long datagrams) {
        assertThat(Math.min(tid, datagrams)).isPositive();
    }

    @Override
    public void closed(long inode, long drops) {
        assertThat(inode).isPositive();
        assertThat(drops).isGreaterThanOrEqualTo(-1);
    }

    @Override
    public void lost(long datagrams) {
        assertThat(datagrams).isPositive();
    }
}
