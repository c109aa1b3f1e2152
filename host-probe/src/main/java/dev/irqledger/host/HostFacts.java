package dev.irqledger.host;

import dev.irqledger.host.libc.LibC;
import dev.irqledger.host.libc.NativeAccess;
import dev.irqledger.host.proc.HostCounters;
import dev.irqledger.host.proc.SmallFiles;
import java.nio.file.Path;
import java.util.List;

/**
 * What a reader of a trace needs to know of the host. An unknown text is empty and an unknown number is 0.
 *
 * @param cpus the number of online CPUs
 * @param rmemMaxBytes the most that SO_RCVBUF may ask for
 */
public record HostFacts(
        String hostName,
        String kernel,
        String cpuModel,
        int cpus,
        int tickHz,
        AccountingMode accounting,
        long rmemMaxBytes) {

    public static final Path PROC = Path.of("/proc");
    public static final Path SYS = Path.of("/sys");

    private static final int CLOCK_MONOTONIC_COARSE = 6;

    /** Of the running host. It looks up no name and starts no process. */
    public static HostFacts read() {
        return read(PROC, SYS);
    }

    /** Of the host whose files these are: a copy, or a host's own mounted into a container. */
    public static HostFacts read(Path procRoot, Path sysRoot) {
        boolean live = procRoot.equals(PROC);
        String kernel = SmallFiles.read(procRoot.resolve("sys/kernel/osrelease"));
        Path embedded = procRoot.resolve("config.gz");
        KernelConfig config = KernelConfig.read(
                live
                        ? List.of(
                                embedded, Path.of("/boot/config-" + kernel), Path.of("/lib/modules", kernel, "config"))
                        : List.of(embedded));
        return new HostFacts(
                SmallFiles.read(procRoot.resolve("sys/kernel/hostname")),
                kernel,
                cpuModel(SmallFiles.read(procRoot.resolve("cpuinfo"))),
                HostCounters.readTimes(procRoot).size(),
                live && config.tickHz() == 0 ? tickHzFromClock() : config.tickHz(),
                AccountingMode.detect(procRoot, sysRoot, config),
                SmallFiles.readNumber(procRoot.resolve("sys/net/core/rmem_max")));
    }

    private static String cpuModel(String cpuinfo) {
        String name = SmallFiles.field(cpuinfo, "model name");
        String armPart = SmallFiles.field(cpuinfo, "CPU part");
        return name.isEmpty() && !armPart.isEmpty() ? "Arm part " + armPart : name;
    }

    /** The coarse clock advances once a tick, so its resolution is the tick's length. */
    static int tickHzFromClock() {
        long[] resolution = new long[2];
        if (!NativeAccess.available() || LibC.clock_getres(CLOCK_MONOTONIC_COARSE, resolution) != 0) {
            return 0;
        }
        return resolution[1] < 100_000 ? 0 : (int) Math.round(1e9 / resolution[1]);
    }
}
