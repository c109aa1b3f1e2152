package dev.irqledger.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.host.proc.CpuCounters;
import dev.irqledger.host.proc.HostCounters;
import dev.irqledger.host.proc.NetCounters;
import dev.irqledger.host.proc.ProcessClock;
import dev.irqledger.host.proc.ProcessFiles;
import dev.irqledger.host.proc.ThreadFiles;
import dev.irqledger.host.proc.UdpSockets;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * No proc file gives an exception or a negative figure. Form feeds cut the input into samples, and each sample is the
 * content of every file at once.
 */
public final class ProcTarget {
    private static final int MOST_SAMPLES = 3;
    private static final Path ROOT = procTree();
    private static final Path CONTENT = ROOT.resolve("content");
    private static final Path PROCESS = ROOT.resolve("7");

    private ProcTarget() {}

    public static void fuzzerTestOneInput(byte[] data) throws IOException {
        try (var cpus = new CpuCounters(ROOT, ROOT);
                var net = new NetCounters(PROCESS);
                var sockets = new UdpSockets(PROCESS);
                var clock = new ProcessClock(PROCESS.resolve("task/7"));
                ThreadFiles thread = new ProcessFiles(PROCESS).thread(7)) {
            for (String sample : new String(data, ISO_8859_1).split("\f", MOST_SAMPLES)) {
                Files.writeString(CONTENT, sample, ISO_8859_1);
                sample(cpus);
                sample(net);
                sample(thread);
                sockets.sample(socket -> notNegative(socket.localPort(), socket.queuedBytes(), socket.drops()));
                clock.sample();
                notNegative(clock.threads());
            }
        }
        HostCounters host = HostCounters.read(ROOT, ROOT);
        host.irqs().forEach(irq -> notNegative(irq.total()));
        host.netRx().forEach((cpu, runs) -> notNegative(cpu, runs));
        host.softnet().forEach(row -> notNegative(row.cpu(), row.processed(), row.dropped(), row.squeezed()));
        host.times().forEach(row -> notNegative(row.cpu(), row.taskNs(), row.irqNs(), row.softirqNs()));
    }

    private static void sample(CpuCounters cpus) {
        cpus.sample();
        for (int cpu = 0; cpu < cpus.cpus(); cpu++) {
            notNegative(cpus.netRxRuns(cpu), cpus.nicInterrupts(cpu), cpus.processed(cpu), cpus.dropped(cpu));
            notNegative(cpus.softirqNs(cpu), cpus.irqNs(cpu), cpus.idleNs(cpu), cpus.busyNs(cpu));
        }
    }

    private static void sample(NetCounters net) {
        net.sample();
        notNegative(net.udpInDatagrams(), net.udpInErrors(), net.tcpInSegments(), net.ipDiscards());
        notNegative(net.loopbackPackets(), net.devicePackets(), net.deviceDropped(), net.deviceFifoErrors());
    }

    private static void sample(ThreadFiles thread) {
        thread.sample();
        thread.sampleStatus();
        notNegative(thread.cpuNs(), thread.waitNs(), thread.timeslices(), thread.totalCpuNs());
        notNegative(thread.userNs(), thread.systemNs(), thread.lastCpu(), thread.namespaceTid());
    }

    private static void notNegative(long... figures) {
        assertThat(Arrays.stream(figures).min().orElseThrow()).isNotNegative();
    }

    private static Path procTree() {
        try {
            Path root = Files.createTempDirectory("irqledger-fuzz");
            root.toFile().deleteOnExit();
            for (String folder : List.of("net", "7", "7/net", "7/task", "7/task/7")) {
                Files.createDirectory(root.resolve(folder)).toFile().deleteOnExit();
            }
            Path content = Files.createFile(root.resolve("content"));
            content.toFile().deleteOnExit();
            String files = "stat softirqs interrupts net/softnet_stat 7/net/snmp 7/net/snmp6 7/net/dev 7/net/udp"
                    + " 7/net/udp6 7/task/7/stat 7/task/7/schedstat 7/task/7/status";
            for (String file : files.split(" ", -1)) {
                Files.createLink(root.resolve(file), content).toFile().deleteOnExit();
            }
            return root;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
