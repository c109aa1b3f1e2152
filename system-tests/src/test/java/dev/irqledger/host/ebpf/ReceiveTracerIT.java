package dev.irqledger.host.ebpf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.irqledger.host.HostFacts;
import dev.irqledger.host.control.Affinity;
import dev.irqledger.host.control.NetworkNamespace;
import dev.irqledger.host.proc.HostCounters;
import dev.irqledger.host.proc.UdpSocket;
import dev.irqledger.host.proc.UdpSockets;
import dev.irqledger.lab.VethLink;
import dev.irqledger.system.harness.Alone;
import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Needs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The programs in the real kernel, on traffic inside private network namespaces. */
@Alone
class ReceiveTracerIT {
    private static final long SELF = ProcessHandle.current().pid();

    private final List<KernelWork> work = new ArrayList<>();
    private final List<AutoCloseable> opened = new ArrayList<>();
    private NetworkNamespace namespace;

    /** A bound socket that nobody reads. */
    private record Port(InetSocketAddress address, long inode) {}

    @BeforeEach
    void makeNamespace() throws IOException {
        Needs.ebpf();
        namespace = keep(NetworkNamespace.create());
    }

    @AfterEach
    void closeAll() throws Exception {
        for (AutoCloseable each : opened) {
            each.close();
        }
    }

    @Test
    void countsWhatEachSocketTookAndDroppedAndChargesTheSender() throws Exception {
        Port calm = bind(namespace, "127.0.0.1");
        Port flooded = bind(namespace, "127.0.0.1");
        ReceiveTracer tracer = keep(ReceiveTracer.start(SELF));

        send(namespace, calm, 7);
        send(namespace, flooded, 5000);
        await(tracer, flooded, 5000);

        assertThat(sum(calm, KernelWork::packets)).isEqualTo(7);
        assertThat(sum(calm, KernelWork::dropped)).isZero();
        assertThat(sum(flooded, KernelWork::dropped)).isPositive().isEqualTo(kernelsDrops(flooded));
        assertThat(sum(flooded, KernelWork::bottomHalfNs)).isGreaterThan(5000 * 50);
        // Now and then ksoftirqd takes a packet over, or a NIC's interrupt shares a run.
        int sender = namespace.tid();
        assertThat(sum(flooded, item -> item.payer() == sender ? arrived(item) : 0))
                .isGreaterThan(4500);
        assertThat(sum(flooded, KernelWork::interrupts)).isLessThan(500);
    }

    @Test
    void nothingIsLostWhileTheTablesAreRead() throws Exception {
        Port port = bind(namespace, "127.0.0.1");
        ReceiveTracer tracer = keep(ReceiveTracer.start(SELF));

        CompletableFuture<Void> sending = CompletableFuture.runAsync(() -> send(namespace, port, 50_000));
        while (!sending.isDone()) {
            tracer.drain(work::add);
        }
        sending.join();

        await(tracer, port, 50_000);
    }

    @Test
    void steeredWorkBeginsWithAnInterruptOnItsCpu() throws Exception {
        List<Integer> cpus = Affinity.of(0);
        Needs.that(cpus.size() > 1, "it needs two CPUs");
        Affinity.pin(namespace.tid(), cpus.get(0));
        namespace.steer("lo", cpus.get(1));
        Port port = bind(namespace, "127.0.0.1");
        ReceiveTracer tracer = keep(ReceiveTracer.start(SELF));

        Child.waitUntil("50 packets being seen", () -> {
            tracer.drain(work::add);
            send(namespace, port, 1);
            return sum(port, ReceiveTracerIT::arrived) >= 50;
        });

        assertThat(work).filteredOn(item -> item.inode() == port.inode).allMatch(item -> item.cpu() == cpus.get(1));
        assertThat(sum(port, KernelWork::interrupts)).isBetween(25L, sum(port, ReceiveTracerIT::arrived));
    }

    @Test
    void aNapiThreadPaysForThreadedPolls() throws Exception {
        Needs.program("ip");
        Needs.program("ethtool");
        VethLink link = keep(VethLink.create("rx0"));
        Needs.optional(!link.device().threaded().isEmpty(), "this kernel has no threaded NAPI");
        link.enableNapi();
        link.device().setThreaded("1");
        Port port = bind(link.receiver().namespace(), VethLink.RECEIVER_ADDRESS);
        ReceiveTracer tracer = keep(ReceiveTracer.start(SELF));

        for (int sent = 100; sent <= 500; sent += 100) {
            send(link.sender().namespace(), port, 100);
            await(tracer, port, sent);
        }

        assertThat(work)
                .filteredOn(item -> item.inode() == port.inode)
                .allMatch(item -> item.payer() == KernelWork.KERNEL_THREAD);
        assertThat(sum(port, KernelWork::bottomHalfNs)).isGreaterThan(500 * 50);
    }

    /** No test may make a NIC interrupt, so every device is declared to be one, and the disk stands in. */
    @Test
    void timesTheTopHalvesOfTheDevicesThatItIsGiven(@TempDir Path folder) throws Exception {
        BitSet every = new BitSet();
        every.set(0, 16_384);
        ReceiveTracer tracer = keep(ReceiveTracer.start(SELF, 256, every, EnumSet.noneOf(Hook.class)));
        long before = deviceInterrupts();

        for (int i = 0; i < 30; i++) {
            Files.writeString(folder.resolve("file" + i), "x", StandardOpenOption.CREATE, StandardOpenOption.SYNC);
        }
        Needs.optional(deviceInterrupts() - before >= 30, "writing to the temp folder raises no interrupt");
        tracer.drain(work::add);

        assertThat(work.stream().mapToLong(KernelWork::interrupts).sum()).isGreaterThan(10);
        assertThat(work.stream().mapToLong(KernelWork::topHalfNs).sum()).isPositive();
    }

    @Test
    void whatAFullTableLosesIsCounted() throws Exception {
        ReceiveTracer tracer = keep(ReceiveTracer.start(SELF, 2, new BitSet(), EnumSet.noneOf(Hook.class)));
        Affinity.pin(namespace.tid(), Affinity.of(0).get(0));

        for (int i = 0; i < 10; i++) {
            send(namespace, bind(namespace, "127.0.0.1"), 100);
        }

        assertThat(tracer.drain(work::add)).isGreaterThan(600 * 50);
    }

    @Test
    void aKernelWithoutTheSocketsTracepointStillGivesTheTime() throws Exception {
        Port port = bind(namespace, "127.0.0.1");
        ReceiveTracer tracer = keep(ReceiveTracer.start(SELF, 256, new BitSet(), EnumSet.of(Hook.DELIVERED)));

        send(namespace, port, 100);
        tracer.drain(work::add);

        int sender = namespace.tid();
        assertThat(tracer.namesSockets()).isFalse();
        assertThat(work)
                .allMatch(item -> item.inode() == 0)
                .anyMatch(item -> item.payer() == sender && item.bottomHalfNs() > 0);
        assertThatThrownBy(() -> ReceiveTracer.start(SELF, 256, new BitSet(), EnumSet.of(Hook.POLLED)))
                .hasMessageContaining("lacks the tracepoints napi_poll");
    }

    private <T extends AutoCloseable> T keep(T resource) {
        opened.add(0, resource);
        return resource;
    }

    private Port bind(NetworkNamespace in, String host) throws IOException {
        DatagramChannel channel = keep(in.call(DatagramChannel::open)).bind(new InetSocketAddress(host, 0));
        InetSocketAddress address = (InetSocketAddress) channel.getLocalAddress();
        return new Port(address, listed(in, address, UdpSocket::inode));
    }

    private long kernelsDrops(Port port) throws IOException {
        return listed(namespace, port.address, UdpSocket::drops);
    }

    private static long listed(NetworkNamespace in, InetSocketAddress address, ToLongFunction<UdpSocket> field)
            throws IOException {
        List<Long> found = new ArrayList<>();
        try (UdpSockets sockets = new UdpSockets(HostFacts.PROC.resolve(Integer.toString(in.tid())))) {
            sockets.sample(socket -> {
                if (socket.localPort() == address.getPort()) {
                    found.add(field.applyAsLong(socket));
                }
            });
        }
        return found.get(0);
    }

    private static void send(NetworkNamespace from, Port to, int count) {
        try {
            from.call(() -> {
                try (DatagramChannel channel = DatagramChannel.open()) {
                    for (int i = 0; i < count; i++) {
                        channel.send(ByteBuffer.allocate(512), to.address);
                    }
                }
                return count;
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void await(ReceiveTracer tracer, Port port, long count) {
        Child.waitUntil(count + " packets being seen", () -> {
            assertThat(tracer.drain(work::add)).as("time that found no room").isZero();
            return sum(port, ReceiveTracerIT::arrived) >= count;
        });
        assertThat(sum(port, ReceiveTracerIT::arrived)).isEqualTo(count);
    }

    private static long arrived(KernelWork item) {
        return item.packets() + item.dropped();
    }

    private long sum(Port port, ToLongFunction<KernelWork> field) {
        return work.stream()
                .filter(item -> item.inode() == port.inode)
                .mapToLong(field)
                .sum();
    }

    private static long deviceInterrupts() {
        return HostCounters.read(HostFacts.PROC, HostFacts.SYS).irqs().stream()
                .filter(irq -> irq.irq().matches("\\d+"))
                .mapToLong(HostCounters.Irq::total)
                .sum();
    }
}
