package dev.irqledger.host.ebpf;

import dev.irqledger.host.HostFacts;
import dev.irqledger.host.proc.HostCounters;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Consumer;

/** Times all receive work on the host from {@link #start} to {@link #close}. For one thread at a time. */
public final class ReceiveTracer implements AutoCloseable {
    private static final int MAX_IRQS = 16_384;
    private static final long FIRST_PID_NAMESPACE = 0xEFFFFFFCL;

    /** The tables take 4 MiB at most up to 128 CPUs. A slot holds one pair of payer and socket for one interval. */
    private static final int SLOTS_IN_ALL = 32_768;

    private static final int MIN_TABLE_SLOTS = 256;
    private static final int MAX_TABLE_SLOTS = 8192;

    private final BpfObject object;
    private final WorkTables tables;
    private final boolean namesSockets;
    private boolean followingThreads;
    private boolean closed;

    private ReceiveTracer(BpfObject object, WorkTables tables, boolean namesSockets) {
        this.object = object;
        this.tables = tables;
        this.namesSockets = namesSockets;
    }

    /** Starts tracing. The threads of {@code pid} are told apart as payers. */
    public static ReceiveTracer start(long pid) throws EbpfUnavailableException {
        EbpfSupport.require();
        Libbpf libbpf = Libbpf.load();
        int share = Integer.highestOneBit(SLOTS_IN_ALL / Math.max(1, libbpf.libbpf_num_possible_cpus()));
        int tableSlots = Math.max(MIN_TABLE_SLOTS, Math.min(MAX_TABLE_SLOTS, share));
        return start(pid, tableSlots, nicIrqs(), EbpfSupport.missingHooks(libbpf));
    }

    static ReceiveTracer start(long pid, int tableSlots, BitSet nicIrqs, Set<Hook> missing)
            throws EbpfUnavailableException {
        if (!missing.stream().allMatch(Hook::namesSocket)) {
            throw new EbpfUnavailableException("the kernel lacks the tracepoints " + EbpfSupport.names(missing)
                    + "; use one built with CONFIG_BPF_EVENTS");
        }
        Set<Hook> hooks = EnumSet.allOf(Hook.class);
        hooks.removeIf(hook -> hook.namesSocket() && !missing.isEmpty());
        hooks.removeIf(hook -> (hook == Hook.TOP_START || hook == Hook.TOP_END) && nicIrqs.isEmpty());
        Libbpf libbpf = Libbpf.load();
        BpfObject object = new BpfObject(libbpf);
        try {
            int cpus = libbpf.libbpf_num_possible_cpus();
            int slots = cpus * 2 * tableSlots;
            object.setConstants(settings(pid, tableSlots, nicIrqs));
            object.resize("irql_cpus", cpus);
            object.resize("irql_slots", slots);
            for (Hook hook : EnumSet.complementOf(EnumSet.copyOf(hooks))) {
                object.leaveOut(hook);
            }
            object.load();
            WorkTables tables = new WorkTables(
                    object.share("irql_cpus", (long) cpus * WorkTables.CPU_BYTES),
                    object.share("irql_slots", (long) slots * WorkTables.SLOT_BYTES));
            hooks.remove(Hook.SWITCHED);
            for (Hook hook : hooks) {
                object.attach(hook);
            }
            // What was counted while only some programs were attached is not to be trusted.
            tables.drain(partial -> {});
            return new ReceiveTracer(object, tables, missing.isEmpty());
        } catch (EbpfUnavailableException e) {
            object.close();
            throw e;
        }
    }

    /** False before Linux 6.3, which lacks {@code sk_data_ready}: all work then has inode 0 and no packets. */
    public boolean namesSockets() {
        return namesSockets;
    }

    /**
     * Hands over the work done since the last call. The same CPU, payer and socket may come twice.
     *
     * @return the time of the work that found no room in the tables
     */
    public long drain(Consumer<KernelWork> sink) {
        if (closed) {
            throw new IllegalStateException("the tracer is closed, and its memory is gone");
        }
        if (!followingThreads && tables.sawThreadedPoll()) {
            followingThreads = true;
            try {
                object.attach(Hook.SWITCHED);
            } catch (EbpfUnavailableException e) {
                // Polls are timed from their first packet meanwhile.
                followingThreads = false;
            }
        }
        return tables.drain(sink);
    }

    /** {@code struct settings}. */
    private static byte[] settings(long pid, int tableSlots, BitSet nicIrqs) {
        return ByteBuffer.allocate(3 * Integer.BYTES + MAX_IRQS / Byte.SIZE)
                .order(ByteOrder.nativeOrder())
                .putInt((int) pid)
                .putInt(ownPidNamespace())
                .putInt(tableSlots)
                .put(nicIrqs.get(0, MAX_IRQS).toByteArray())
                .array();
    }

    /** The kernel's own ids are those of the first namespace; in a container the programs have to translate them. */
    private static int ownPidNamespace() {
        try {
            long inode = (Long) Files.getAttribute(HostFacts.PROC.resolve("self/ns/pid"), "unix:ino");
            return inode == FIRST_PID_NAMESPACE ? 0 : (int) inode;
        } catch (IOException noNamespaces) {
            return 0;
        }
    }

    private static BitSet nicIrqs() {
        BitSet irqs = new BitSet();
        HostCounters.read(HostFacts.PROC, HostFacts.SYS).irqs().stream()
                .filter(HostCounters.Irq::nic)
                .forEach(irq -> irqs.set(Integer.parseInt(irq.irq())));
        return irqs;
    }

    @Override
    public void close() {
        closed = true;
        object.close();
    }
}
