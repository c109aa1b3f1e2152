package dev.irqledger.agent.counters;

import java.lang.invoke.VarHandle;
import java.nio.LongBuffer;

/** The counts of one thread on one socket. Only that thread writes them, so they need no lock and no atomic add. */
public final class FlowCounters {
    private final LongBuffer file;

    /** A view of its own, which lies in memory beside this object. Unlike a buffer of bytes, it tests no byte order. */
    private final LongBuffer words;

    private final long seal;
    final int slot;

    FlowCounters(LongBuffer file, int slot, long seal) {
        this.file = file;
        this.words = file.slice(index(Table.FLOWS.offset(slot)), index(Table.FLOWS.recordBytes));
        this.slot = slot;
        this.seal = seal;
    }

    public void read(long bytes, boolean full) {
        add(Layout.FLOW_BYTES, bytes);
        if (full) {
            add(Layout.FLOW_FULL_READS, 1);
        }
        // Readers look at the rest only when the datagrams have moved.
        VarHandle.storeStoreFence();
        add(Layout.FLOW_DATAGRAMS, 1);
        check();
    }

    public void sent(int datagrams) {
        add(Layout.FLOW_SENDS, datagrams);
        check();
    }

    public long datagrams() {
        long datagrams = words.get(index(Layout.FLOW_DATAGRAMS));
        check();
        return datagrams;
    }

    private void add(int field, long amount) {
        words.put(index(field), words.get(index(field)) + amount);
    }

    private static int index(int offset) {
        return offset / Long.BYTES;
    }

    private void check() {
        // A thread that stalled here while its socket was closed may find another seal, in a file that is whole.
        if (!Mapping.holds(words, index(Layout.SEAL), seal)) {
            Mapping.checkWhole(file);
        }
    }
}
