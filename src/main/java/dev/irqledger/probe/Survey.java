package dev.irqledger.probe;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.irqledger.host.CycleCounter;
import dev.irqledger.host.HostFacts;
import dev.irqledger.host.Inventory;
import dev.irqledger.host.proc.HostCounters;
import dev.irqledger.host.proc.ProcessFiles;
import dev.irqledger.host.proc.ThreadFiles;
import dev.irqledger.host.proc.UdpSockets;
import dev.irqledger.input.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What {@code probe} prints. Counters are totals since boot, and a part that could not be read is left out.
 *
 * @param supported false where the kernel counts nothing
 * @param irqs those of network devices only
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Survey(
        boolean supported,
        Kernel host,
        @Nullable Clock clock,
        @Nullable Inventory inventory,
        List<Cpu> cpus,
        List<Irq> irqs,
        List<Socket> sockets,
        List<Task> threads,
        List<String> warnings) {

    /** An unknown text is empty and an unknown number is 0. */
    public record Kernel(
            String name, String kernel, String cpuModel, int cpus, int tickHz, String accounting, long rmemMax) {}

    /** The TSC, or its named fallback. */
    public record Clock(String name, long frequencyHz, boolean invariant, long reading) {}

    /** {@code softirqNs} is the time of all softirqs, which most kernels only sample. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Cpu(
            int cpu,
            @Nullable Long netRx,
            @Nullable Long nicIrqs,
            @Nullable Long rpsIrqs,
            @Nullable Long packets,
            @Nullable Long backlogDrops,
            @Nullable Long squeezes,
            @Nullable Long softirqNs) {}

    /** {@code byCpu} lacks the CPUs that never took it. */
    public record Irq(String irq, String name, long total, Map<Integer, Long> byCpu) {}

    /** A bound UDP socket of the network namespace. */
    public record Socket(long inode, String localAddress, int localPort, long queuedBytes, long dropped) {}

    /** A thread of the process that was asked about. */
    public record Task(int tid, String name, int cpu, long cpuNs, long waitNs) {}

    /**
     * Reads a host.
     *
     * @param procRoot {@code /proc}, or another host's; the clock and the inventory are known only of this one
     * @param pid the process whose threads, and whose network namespace's sockets, are wanted
     */
    public static Survey of(Path procRoot, @Nullable Long pid) {
        boolean live = procRoot.equals(HostFacts.PROC);
        Path sysRoot = sysBeside(procRoot);
        HostCounters counters = HostCounters.read(procRoot, sysRoot);
        List<Cpu> cpus = cpus(counters);
        if (cpus.isEmpty() && counters.irqs().isEmpty()) {
            throw new BadInputException(
                    procRoot + ": none of interrupts, softirqs, stat and net/softnet_stat can be" + " read here; "
                            + (live ? "probe needs Linux" : "--proc-root takes a Linux host's /proc or a copy"));
        }
        Path process = pid == null ? procRoot.resolve(live ? "self" : "") : procRoot.resolve(pid.toString());
        List<String> warnings = new ArrayList<>();
        counters.unreadable().forEach(file -> warnings.add(leftOut(file)));
        List<Task> threads = pid == null ? List.of() : threads(process);
        if (!Files.isReadable(process.resolve("net/udp"))) {
            warnings.add(leftOut(process.resolve("net/udp")));
        }
        if (counters.allZero()) {
            warnings.add(HostCounters.UNSUPPORTED);
        }
        return new Survey(
                !counters.allZero(),
                kernel(HostFacts.read(procRoot, sysRoot)),
                live ? clock(CycleCounter.get()) : null,
                live ? Inventory.read() : null,
                cpus,
                counters.irqs().stream()
                        .filter(HostCounters.Irq::nic)
                        .map(irq -> new Irq(irq.irq(), irq.name(), irq.total(), irq.byCpu()))
                        .toList(),
                sockets(process),
                threads,
                warnings);
    }

    /** A folder named proc may have its host's sysfs next to it. Any other has none, and must not get this host's. */
    private static Path sysBeside(Path procRoot) {
        return procRoot.endsWith("proc") ? procRoot.resolveSibling("sys") : procRoot;
    }

    private static String leftOut(Path file) {
        return file + (Files.exists(file) ? " has no rows that can be read" : " is missing") + "; its part is left out";
    }

    private static Kernel kernel(HostFacts facts) {
        return new Kernel(
                facts.hostName(),
                facts.kernel(),
                facts.cpuModel(),
                facts.cpus(),
                facts.tickHz(),
                facts.accounting().label(),
                facts.rmemMaxBytes());
    }

    private static Clock clock(CycleCounter counter) {
        return new Clock(counter.name(), counter.frequencyHz(), counter.invariant(), counter.read());
    }

    private static List<Cpu> cpus(HostCounters counters) {
        Map<Integer, HostCounters.Softnet> softnet = new TreeMap<>();
        counters.softnet().forEach(row -> softnet.put(row.cpu(), row));
        Map<Integer, Long> softirqNs = new TreeMap<>();
        counters.times().forEach(row -> softirqNs.put(row.cpu(), row.softirqNs()));
        Map<Integer, Long> nicIrqs = new TreeMap<>();
        counters.irqs().stream()
                .filter(HostCounters.Irq::nic)
                .forEach(irq -> irq.byCpu().forEach((cpu, count) -> nicIrqs.merge(cpu, count, Long::sum)));
        TreeSet<Integer> numbers = new TreeSet<>(counters.netRx().keySet());
        List.of(softnet, softirqNs, nicIrqs).forEach(part -> numbers.addAll(part.keySet()));
        List<Cpu> cpus = new ArrayList<>();
        for (int cpu : numbers) {
            Optional<HostCounters.Softnet> row = Optional.ofNullable(softnet.get(cpu));
            cpus.add(new Cpu(
                    cpu,
                    counters.netRx().get(cpu),
                    counters.irqs().isEmpty() ? null : nicIrqs.getOrDefault(cpu, 0L),
                    row.map(HostCounters.Softnet::receivedRps).orElse(null),
                    row.map(HostCounters.Softnet::processed).orElse(null),
                    row.map(HostCounters.Softnet::dropped).orElse(null),
                    row.map(HostCounters.Softnet::squeezed).orElse(null),
                    softirqNs.get(cpu)));
        }
        return cpus;
    }

    private static List<Socket> sockets(Path process) {
        List<Socket> sockets = new ArrayList<>();
        try (UdpSockets namespace = new UdpSockets(process)) {
            namespace.sample(socket -> sockets.add(new Socket(
                    socket.inode(), socket.localAddress(), socket.localPort(), socket.queuedBytes(), socket.drops())));
        }
        sockets.sort(Comparator.comparingInt(Socket::localPort).thenComparingLong(Socket::inode));
        return sockets;
    }

    private static List<Task> threads(Path folder) {
        List<Task> threads = new ArrayList<>();
        ProcessFiles process = new ProcessFiles(folder);
        for (int tid : process.tids()) {
            try (ThreadFiles files = process.thread(tid)) {
                if (files.sample() && files.sampleStat()) {
                    threads.add(new Task(tid, files.comm(), files.lastCpu(), files.totalCpuNs(), files.totalWaitNs()));
                }
            }
        }
        if (threads.isEmpty()) {
            throw new BadInputException(folder + ": there is no such process; 'jps -l' lists the running JVMs");
        }
        return threads;
    }
}
