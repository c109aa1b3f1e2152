package dev.irqledger.agent.counters;

import java.lang.invoke.VarHandle;
import java.nio.MappedByteBuffer;

/** The counts of one thread on one socket. Only that thread writes them, so they need no lock and no atomic add. */
public final class FlowCounters {
    private final MappedByteBuffer mapped;
    private final int offset;
    private final long seal;
    final int slot;

    FlowCounters(MappedByteBuffer mapped, int slot, long seal) {
        this.mapped = mapped;
        this.offset = Table.FLOWS.offset(slot);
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
        long datagrams = mapped.getLong(offset + Layout.FLOW_DATAGRAMS);
        check();
        return datagrams;
    }

    private void add(int field, long amount) {
        mapped.putLong(offset + field, mapped.getLong(offset + field) + amount);
    }

    private void check() {
        // A thread that stalled here while its socket was closed may find another seal, in a file that is whole.
        if (!Mapping.holds(mapped, offset + Layout.SEAL, seal)) {
            Mapping.checkWhole(mapped);
        }
    }
}
