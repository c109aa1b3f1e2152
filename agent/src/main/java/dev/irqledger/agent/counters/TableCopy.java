package dev.irqledger.agent.counters;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The reader's private copy of the used part of one table. It is read, never mapped: a mapping would fault if the
 * other process truncated the file, and could change between a check and a use.
 */
final class TableCopy {
    private static final int ATTEMPTS = 4;

    private final Table table;
    private final RandomAccessFile file;
    private ByteBuffer records = ByteBuffer.allocate(0);
    private long[] knownSeals = new long[0];
    private int used;

    TableCopy(Table table, RandomAccessFile file) {
        this.table = table;
        this.file = file;
    }

    /** Copies as many records as the header says are in use. */
    void load(ByteBuffer header) throws IOException {
        long claimed = header.getLong(table.usedField);
        if (claimed < used || claimed > table.capacity) {
            throw CountersException.damaged("impossible number of records");
        }
        used = (int) claimed;
        if (used > knownSeals.length) {
            knownSeals = Arrays.copyOf(knownSeals, Math.min(table.capacity, used * 2));
            records = ByteBuffer.allocate(knownSeals.length * table.recordBytes).order(Layout.ORDER);
        }
        read(0, used);
    }

    int used() {
        return used;
    }

    /** How many slots there is room for; it only grows. */
    int room() {
        return knownSeals.length;
    }

    /** Whether the slot still holds the record that {@link #acceptNew} last accepted. */
    boolean isKnown(int slot) {
        return knownSeals[slot] != Layout.UNSEALED && getLong(slot, Layout.SEAL) == knownSeals[slot];
    }

    /** True, once, for each whole record that the slot did not hold before. */
    boolean acceptNew(int slot) throws IOException {
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            long seal = getLong(slot, Layout.SEAL);
            if (seal == Layout.UNSEALED || seal == knownSeals[slot]) {
                return false;
            }
            if (seal == table.seal(records, slot * table.recordBytes)) {
                knownSeals[slot] = seal;
                return true;
            }
            // The copy may have overlapped a write.
            read(slot, 1);
        }
        throw CountersException.damaged("a record fails its checksum");
    }

    long getLong(int slot, int field) {
        return records.getLong(slot * table.recordBytes + field);
    }

    long getLong(int slot, int field, long min, long max) throws CountersException {
        return inRange(getLong(slot, field), min, max);
    }

    int getInt(int slot, int field, int min, int max) throws CountersException {
        return (int) inRange(records.getInt(slot * table.recordBytes + field), min, max);
    }

    byte[] getBytes(int slot, int field, int length) {
        int from = slot * table.recordBytes + field;
        return Arrays.copyOfRange(records.array(), from, from + length);
    }

    static long inRange(long value, long min, long max) throws CountersException {
        if (value < min || value > max) {
            throw CountersException.damaged("a value is out of range");
        }
        return value;
    }

    private void read(int slot, int count) throws IOException {
        if (count > 0) {
            file.seek(table.offset(slot));
            file.readFully(records.array(), slot * table.recordBytes, count * table.recordBytes);
        }
    }
}
