package dev.irqledger.host.proc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.host.HostFacts;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterTry;
import net.jqwik.api.lifecycle.BeforeTry;

/** Each parser reads sound files, then damaged ones, then sound ones again, and gives no absurd figure. */
class DamagedFilesTest {
    /** Ten seconds of the fastest counter that is believed. */
    private static final long MOST_EVENTS = 1_000_000_000;

    private static final Map<String, String> SOUND = Map.ofEntries(
            Map.entry("interrupts", " CPU0 CPU1\n 9: 10 20  edge  eth0\nIPI0:2768808080 1  Rescheduling\nERR: 0\n"),
            Map.entry("softirqs", " CPU0 CPU1\n TIMER: 5 6\nNET_RX: 7 8\n"),
            Map.entry("stat", "cpu  2 4 6 8 1 1 1\ncpu0 1 2 3 4 5 6 7 8\ncpu1 1 2 3 4 5 6 7 8\n"),
            Map.entry("net/softnet_stat", "a 1 2 0 0 0 0 0 0 3 0 0 0\nb 1 2 0 0 0 0 0 0 3 0 0 1\n"),
            Map.entry("net/snmp", "Udp: InDatagrams NoPorts\nUdp: 10 2\nTcp: InSegs\nTcp: 4\n"),
            Map.entry("net/snmp6", "Udp6InDatagrams 3\nUdp6NoPorts 1\n"),
            Map.entry("net/dev", "face |bytes\n lo: 1 2 3 4 5\neth0:1 2 3 4 5\n"),
            Map.entry("net/udp", "sl\n" + UdpSocketsTest.row("0100007F:0035", 768, 11, 3)),
            Map.entry("net/udp6", "sl\n" + UdpSocketsTest.row("0".repeat(32) + ":0035", 768, 12, 3)),
            Map.entry("task/7/stat", FakeProc.taskStat("a b", 'S', 12, 34)),
            Map.entry("task/7/schedstat", "1000 200 5\n"),
            Map.entry("task/7/status", "NSpid:\t7\t1\nCpus_allowed_list:\t0-1\n"),
            Map.entry("syscall", "232 0x9 0x7f00 0x400\n"),
            Map.entry("fdinfo/9", "tfd: 5 events: 19 data: 5\n"),
            Map.entry("cpuinfo", "processor : 0\nmodel name : Some CPU\n"),
            Map.entry("sys/net/core/rmem_max", "212992\n"));

    private FakeProc proc;

    /** Replaces {@code cut} characters, at a place given as a share of the text. */
    record Damage(double at, int cut, String text) {
        String to(String sound) {
            int from = (int) (at * sound.length());
            return sound.substring(0, from) + text + sound.substring(Math.min(sound.length(), from + cut));
        }
    }

    @Provide
    Arbitrary<List<Damage>> damage() {
        Arbitrary<String> text = Arbitraries.oneOf(
                Arbitraries.of(
                        "",
                        " ",
                        "\n",
                        "\r\n",
                        ":",
                        "-",
                        "(",
                        ")",
                        "CPU",
                        "cpu",
                        "CPU8191 ",
                        "ffffffff",
                        "4294967295",
                        "9223372036854775807",
                        "18446744073709551615"),
                Arbitraries.strings().numeric().ofMaxLength(18),
                Arbitraries.strings().withCharRange('\0', '\u00ff').ofMaxLength(8));
        return Combinators.combine(Arbitraries.doubles().between(0, 1), Arbitraries.of(0, 0, 1, 3, 1000), text)
                .as(Damage::new)
                .list()
                .ofMinSize(1)
                .ofMaxSize(4);
    }

    @BeforeTry
    void makeFolder() {
        proc = new FakeProc();
    }

    @AfterTry
    void removeFolder() throws IOException {
        proc.close();
    }

    private void readAround(List<Damage> damage, String files, Runnable read) {
        for (List<Damage> now : List.of(List.<Damage>of(), damage, List.<Damage>of())) {
            SOUND.forEach((file, sound) -> {
                if (file.matches(files)) {
                    String text = sound;
                    for (Damage each : now) {
                        text = each.to(text);
                    }
                    proc.write(file, text.getBytes(ISO_8859_1));
                }
            });
            read.run();
        }
    }

    private static void assertWithin(long most, long... figures) {
        for (long figure : figures) {
            assertThat(figure).isBetween(0L, most);
        }
    }

    @Property(seed = "1", tries = 300)
    void cpuCounters(@ForAll("damage") List<Damage> damage) {
        try (CpuCounters cpus = new CpuCounters(proc.root(), proc.sys(), () -> 0)) {
            readAround(damage, "interrupts|softirqs|stat|net/softnet_stat", () -> {
                cpus.sample();
                assertWithin(CpuTable.MAX_CPUS, cpus.cpus());
                IntStream.range(0, Math.min(cpus.cpus(), 16)).forEach(cpu -> {
                    assertWithin(
                            MOST_EVENTS,
                            cpus.netRxRuns(cpu),
                            cpus.otherSoftirqRuns(cpu),
                            cpus.nicInterrupts(cpu),
                            cpus.processed(cpu),
                            cpus.dropped(cpu),
                            cpus.squeezed(cpu),
                            cpus.receivedRps(cpu));
                    assertWithin(200_000_000, cpus.softirqNs(cpu), cpus.irqNs(cpu), cpus.idleNs(cpu), cpus.busyNs(cpu));
                });
            });
        }
    }

    @Property(seed = "2", tries = 300)
    void totalsAndFacts(@ForAll("damage") List<Damage> damage) {
        readAround(damage, "interrupts|softirqs|stat|net/softnet_stat|cpuinfo|sys/.*", () -> {
            HostCounters host = HostCounters.read(proc.root(), proc.sys());
            host.irqs()
                    .forEach(irq -> assertThat(irq.byCpu().values().stream()
                                    .mapToLong(count -> count)
                                    .sum())
                            .isEqualTo(irq.total())
                            .isNotNegative());
            host.netRx().forEach((cpu, runs) -> assertWithin(Long.MAX_VALUE, cpu, runs));
            host.softnet()
                    .forEach(row -> assertWithin(
                            Long.MAX_VALUE,
                            row.cpu(),
                            row.processed(),
                            row.dropped(),
                            row.squeezed(),
                            row.receivedRps()));
            host.times().forEach(row -> assertWithin(Long.MAX_VALUE, row.taskNs(), row.irqNs(), row.softirqNs()));
            assertThat(HostFacts.read(proc.root(), proc.sys()).rmemMaxBytes()).isNotNegative();
        });
    }

    @Property(seed = "3", tries = 300)
    void namespaceCounters(@ForAll("damage") List<Damage> damage) {
        try (NetCounters net = new NetCounters(proc.root())) {
            readAround(damage, "net/(snmp6?|dev)", () -> {
                net.sample();
                assertWithin(
                        MOST_EVENTS,
                        net.udpInDatagrams(),
                        net.udpNoPorts(),
                        net.tcpInSegments(),
                        net.loopbackPackets(),
                        net.devicePackets(),
                        net.deviceDropped(),
                        net.deviceFifoErrors());
            });
        }
    }

    @Property(seed = "4", tries = 300)
    void sockets(@ForAll("damage") List<Damage> damage) {
        try (UdpSockets sockets = new UdpSockets(proc.root(), null)) {
            readAround(
                    damage,
                    "net/udp6?",
                    () -> sockets.sample(socket -> {
                        assertThat(socket.inode()).isPositive();
                        assertThat(socket.localAddress()).isNotEmpty();
                        assertWithin(65_535, socket.localPort());
                        assertWithin(0xffff_ffffL, socket.queuedBytes(), socket.drops());
                    }));
        }
    }

    @Property(seed = "5", tries = 300)
    void threads(@ForAll("damage") List<Damage> damage) {
        try (ThreadFiles thread = new ThreadFiles(proc.root().resolve("task/7"), 7, new ProcText())) {
            readAround(damage, "task/.*|syscall|fdinfo/9", () -> {
                thread.sample();
                thread.sampleStatus();
                assertWithin(
                        Long.MAX_VALUE,
                        thread.cpuNs(),
                        thread.waitNs(),
                        thread.timeslices(),
                        thread.userNs() + thread.systemNs());
                assertWithin(CpuTable.MAX_CPUS - 1, thread.lastCpu());
                assertWithin(99, thread.realTimePriority(), thread.nice() + 20);
                assertThat(thread.namespaceTid()).isPositive();
                assertThat(BlockedCall.awaitedSockets(proc.root())).isEmpty();
            });
        }
    }
}
