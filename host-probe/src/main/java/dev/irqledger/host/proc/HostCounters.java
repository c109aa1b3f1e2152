package dev.irqledger.host.proc;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The host's receive counters since boot, read once. A part whose file is missing or holds no rows is empty.
 *
 * @param netRx NET_RX runs by CPU
 * @param unreadable the files that gave nothing
 */
public record HostCounters(
        List<Irq> irqs, Map<Integer, Long> netRx, List<Softnet> softnet, List<Times> times, List<Path> unreadable) {

    /** What to tell a user whose kernel counts nothing. */
    public static final String UNSUPPORTED = "this host is unsupported: its interrupt and softirq counters are all"
            + " zero, as under gVisor, which has no Linux receive path to observe. Run on a real Linux kernel.";

    /** A row of {@code interrupts}. {@code byCpu} lacks the CPUs that never took it. */
    public record Irq(String irq, String name, boolean nic, long total, Map<Integer, Long> byCpu) {}

    public record Softnet(int cpu, long processed, long dropped, long squeezed, long receivedRps) {}

    /** {@code taskNs} is user and system time. */
    public record Times(int cpu, long taskNs, long irqNs, long softirqNs) {}

    public static HostCounters read(Path procRoot, Path sysRoot) {
        List<Times> times = readTimes(procRoot);
        List<Irq> irqs = readIrqs(load(procRoot.resolve("interrupts")), new NicInterrupts(sysRoot));
        Map<Integer, Long> netRx = readNetRx(load(procRoot.resolve("softirqs")));
        List<Softnet> softnet = readSoftnet(load(procRoot.resolve("net/softnet_stat")), times);
        if (!times.isEmpty()) {
            // softirqs has a column for each CPU that could ever be plugged in.
            List<Integer> online = times.stream().map(Times::cpu).toList();
            netRx.entrySet().removeIf(cpu -> cpu.getValue() == 0 && !online.contains(cpu.getKey()));
        }
        List<Path> unreadable = new TreeMap<>(Map.of(
                        "interrupts", irqs, "softirqs", netRx.keySet(), "net/softnet_stat", softnet, "stat", times))
                .entrySet().stream()
                        .filter(part -> part.getValue().isEmpty())
                        .map(part -> procRoot.resolve(part.getKey()))
                        .toList();
        return new HostCounters(irqs, netRx, softnet, times, unreadable);
    }

    /** Whether there are counters and none has ever counted. Times are left out, as sandboxes make those up. */
    public boolean allZero() {
        return !(irqs.isEmpty() && netRx.isEmpty() && softnet.isEmpty() && times.isEmpty())
                && irqs.stream().allMatch(irq -> irq.total() == 0)
                && netRx.values().stream().allMatch(runs -> runs == 0)
                && softnet.stream().allMatch(cpu -> cpu.processed() == 0)
                && times.stream().allMatch(cpu -> cpu.softirqNs() == 0);
    }

    /** The time of each online CPU since boot. */
    public static List<Times> readTimes(Path procRoot) {
        StatTable table = new StatTable(load(procRoot.resolve("stat")));
        List<Times> times = new ArrayList<>();
        while (times.size() < CpuTable.MAX_CPUS && table.nextRow()) {
            long taskNs = ns(table, StatTable.USER) + ns(table, StatTable.NICE) + ns(table, StatTable.SYSTEM);
            times.add(new Times(table.cpu(), taskNs, ns(table, StatTable.IRQ), ns(table, StatTable.SOFTIRQ)));
        }
        return times;
    }

    private static long ns(StatTable table, int column) {
        long ticks = table.ticks(column);
        boolean believable = ticks >= 0 && ticks < Long.MAX_VALUE / 4 / CounterHistory.USER_TICK_NS;
        return believable ? ticks * CounterHistory.USER_TICK_NS : 0;
    }

    private static List<Irq> readIrqs(ProcText text, NicInterrupts nics) {
        CpuTable table = new CpuTable(text);
        table.readHeader();
        List<Irq> irqs = new ArrayList<>();
        while (table.nextRow()) {
            Map<Integer, Long> byCpu = new TreeMap<>();
            long total = 0;
            for (int column = 0; column < table.counts(); column++) {
                long count = table.count(column);
                if (count > 0 && total + count > 0) {
                    byCpu.put(table.cpu(column), count);
                    total += count;
                }
            }
            String name = table.name();
            irqs.add(new Irq(table.label(), name, nics.includes(table.label(), name), total, byCpu));
        }
        return irqs;
    }

    private static Map<Integer, Long> readNetRx(ProcText text) {
        CpuTable table = new CpuTable(text);
        table.readHeader();
        Map<Integer, Long> runs = new TreeMap<>();
        while (table.nextRow()) {
            for (int column = 0; column < table.counts() && table.labelIs("NET_RX"); column++) {
                runs.put(table.cpu(column), table.count(column));
            }
        }
        return runs;
    }

    private static List<Softnet> readSoftnet(ProcText text, List<Times> online) {
        SoftnetTable table = new SoftnetTable(text);
        List<Softnet> rows = new ArrayList<>();
        for (int row = 0; row < CpuTable.MAX_CPUS && table.nextRow(); row++) {
            int byPlace = row < online.size() ? online.get(row).cpu() : row;
            int cpu = table.cpu() >= 0 ? table.cpu() : byPlace;
            rows.add(new Softnet(cpu, table.processed(), table.dropped(), table.squeezed(), table.receivedRps()));
        }
        return rows;
    }

    private static ProcText load(Path path) {
        ProcText text = new ProcText();
        try (ProcFile file = ProcFile.rows(path)) {
            file.readInto(text);
        }
        return text;
    }
}
