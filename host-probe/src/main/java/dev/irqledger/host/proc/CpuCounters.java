package dev.irqledger.host.proc;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What each CPU did between the last two calls of {@link #sample()}. After the first call, and for a CPU that is
 * offline or a file that is missing, every figure is 0.
 */
public final class CpuCounters implements AutoCloseable {
    private static final int NET_RX = 0;
    private static final int OTHER_SOFTIRQS = 1;
    private static final int NIC_INTERRUPTS = 2;
    private static final int SOFTIRQ_NS = 3;
    private static final int IRQ_NS = 4;
    private static final int IDLE_NS = 5;
    private static final int BUSY_NS = 6;
    private static final int PROCESSED = 7;
    private static final int DROPPED = 8;
    private static final int SQUEEZED = 9;
    private static final int RECEIVED_RPS = 10;
    private static final int FIELDS = 11;

    /** Devices that come and go must not grow the memory of which rows are a NIC's for ever. */
    private static final int MAX_REMEMBERED_ROWS = 1 << 16;

    private final ProcText text = new ProcText();
    private final CpuTable table = new CpuTable(text);
    private final StatTable statTable = new StatTable(text);
    private final SoftnetTable softnetTable = new SoftnetTable(text);
    private final CounterHistory history = new CounterHistory();
    private final LongMap nicRows = new LongMap();
    private final ProcFile stat;
    private final ProcFile softirqs;
    private final ProcFile interrupts;
    private final ProcFile softnet;
    private final Path sysRoot;
    private final LongSupplier clockNs;

    private long[] deltas = new long[0];
    private int[] online = new int[8];
    private int onlineCount;
    private boolean counting;

    public CpuCounters(Path procRoot, Path sysRoot) {
        this(procRoot, sysRoot, System::nanoTime);
    }

    CpuCounters(Path procRoot, Path sysRoot, LongSupplier clockNs) {
        this.stat = ProcFile.record(procRoot.resolve("stat"));
        this.softirqs = ProcFile.record(procRoot.resolve("softirqs"));
        this.interrupts = ProcFile.rows(procRoot.resolve("interrupts"));
        this.softnet = ProcFile.rows(procRoot.resolve("net/softnet_stat"));
        this.sysRoot = sysRoot;
        this.clockNs = clockNs;
    }

    public void sample() {
        history.begin(clockNs.getAsLong());
        Arrays.fill(deltas, 0);
        sampleTimes();
        sampleSoftirqs();
        sampleInterrupts();
        sampleSoftnet();
    }

    private void sampleTimes() {
        stat.readInto(text);
        onlineCount = 0;
        while (onlineCount < CpuTable.MAX_CPUS && statTable.nextRow()) {
            int cpu = statTable.cpu();
            if (onlineCount == online.length) {
                online = Arrays.copyOf(online, onlineCount * 2);
            }
            online[onlineCount++] = cpu;
            long irqNs = timeNs(StatTable.IRQ);
            long softirqNs = timeNs(StatTable.SOFTIRQ);
            long taskNs = timeNs(StatTable.USER) + timeNs(StatTable.NICE) + timeNs(StatTable.SYSTEM);
            add(cpu, IRQ_NS, irqNs);
            add(cpu, SOFTIRQ_NS, softirqNs);
            add(cpu, BUSY_NS, taskNs + irqNs + softirqNs);
            // The kernel moves time between idle and iowait after the fact; only their sum is steady.
            long idle = statTable.ticks(StatTable.IDLE);
            long waiting = Math.max(0, statTable.ticks(StatTable.IOWAIT));
            add(cpu, IDLE_NS, history.timeNs(-1 - StatTable.IDLE, cpu, idle < 0 ? idle : idle + waiting));
        }
    }

    private long timeNs(int column) {
        return history.timeNs(-1 - column, statTable.cpu(), statTable.ticks(column));
    }

    private void sampleSoftirqs() {
        softirqs.readInto(text);
        table.readHeader();
        counting = false;
        while (table.nextRow()) {
            addRow(table.identity(), table.labelIs("NET_RX") ? NET_RX : OTHER_SOFTIRQS);
            for (int column = 0; column < table.counts() && !counting; column++) {
                counting = table.count(column) > 0;
            }
        }
    }

    private void sampleInterrupts() {
        interrupts.readInto(text);
        table.readHeader();
        if (nicRows.size() > MAX_REMEMBERED_ROWS) {
            nicRows.clear();
        }
        @Nullable NicInterrupts nics = null;
        while (table.nextRow()) {
            long row = table.identity();
            if (nicRows.get(row) == LongMap.ABSENT) {
                nics = nics == null ? new NicInterrupts(sysRoot) : nics;
                nicRows.put(row, nics.includes(table.label(), table.name()) ? 1 : 0);
            }
            if (nicRows.get(row) == 1) {
                addRow(row, NIC_INTERRUPTS);
            }
        }
    }

    private void addRow(long row, int field) {
        for (int column = 0; column < table.counts(); column++) {
            int cpu = table.cpu(column);
            long gained = history.events(row, cpu, table.count(column));
            // softirqs has a column for each possible CPU: perhaps 128 on a host with 2.
            if (gained > 0) {
                add(cpu, field, gained);
            }
        }
    }

    private void sampleSoftnet() {
        softnet.readInto(text);
        for (int row = 0; row < CpuTable.MAX_CPUS && softnetTable.nextRow(); row++) {
            int cpu = softnetTable.cpu();
            if (cpu < 0) {
                cpu = row < onlineCount ? online[row] : row;
            }
            add(cpu, PROCESSED, history.events(PROCESSED, cpu, softnetTable.processed()));
            add(cpu, DROPPED, history.events(DROPPED, cpu, softnetTable.dropped()));
            add(cpu, SQUEEZED, history.events(SQUEEZED, cpu, softnetTable.squeezed()));
            add(cpu, RECEIVED_RPS, history.events(RECEIVED_RPS, cpu, softnetTable.receivedRps()));
        }
    }

    private void add(int cpu, int field, long amount) {
        if (cpu >= cpus()) {
            deltas = Arrays.copyOf(deltas, (cpu + 1) * FIELDS);
        }
        deltas[cpu * FIELDS + field] += amount;
    }

    private long get(int cpu, int field) {
        return cpu < cpus() ? deltas[cpu * FIELDS + field] : 0;
    }

    /** One more than the highest CPU number seen so far. */
    public int cpus() {
        return deltas.length / FIELDS;
    }

    /** False where the kernel shows no softirq at all since boot, as in gVisor: see {@link HostCounters#UNSUPPORTED}. */
    public boolean supported() {
        return counting;
    }

    public long netRxRuns(int cpu) {
        return get(cpu, NET_RX);
    }

    public long otherSoftirqRuns(int cpu) {
        return get(cpu, OTHER_SOFTIRQS);
    }

    public long nicInterrupts(int cpu) {
        return get(cpu, NIC_INTERRUPTS);
    }

    /** Time in all softirqs. Under tick accounting it is sampled, and biased. */
    public long softirqNs(int cpu) {
        return get(cpu, SOFTIRQ_NS);
    }

    public long irqNs(int cpu) {
        return get(cpu, IRQ_NS);
    }

    /** Idle time, with iowait. */
    public long idleNs(int cpu) {
        return get(cpu, IDLE_NS);
    }

    /** User, system, interrupt and softirq time. Steal is neither busy nor idle. */
    public long busyNs(int cpu) {
        return get(cpu, BUSY_NS);
    }

    /** Packets that entered the protocol stack on this CPU, in any network namespace. */
    public long processed(int cpu) {
        return get(cpu, PROCESSED);
    }

    /** Packets lost because this CPU's backlog was full. */
    public long dropped(int cpu) {
        return get(cpu, DROPPED);
    }

    /** NET_RX runs that used up their budget with work left. */
    public long squeezed(int cpu) {
        return get(cpu, SQUEEZED);
    }

    /** Interrupts by which another CPU handed this one packets (RPS). */
    public long receivedRps(int cpu) {
        return get(cpu, RECEIVED_RPS);
    }

    @Override
    public void close() {
        List.of(stat, softirqs, interrupts, softnet).forEach(ProcFile::close);
    }
}
