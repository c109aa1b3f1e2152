package dev.irqledger.benchmarks.accuracy;

import dev.irqledger.benchmarks.Bench;
import dev.irqledger.benchmarks.Mean;
import dev.irqledger.host.control.Affinity;
import dev.irqledger.host.control.NetworkNamespace;
import dev.irqledger.host.ebpf.EbpfUnavailableException;
import dev.irqledger.host.ebpf.KernelWork;
import dev.irqledger.host.ebpf.ReceiveTracer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What the eBPF programs add to a packet. One thread sends a datagram to itself and reads it, with the programs loaded
 * and without, by turns. That is the worst case, as each packet is a run of its own and so fires four programs.
 */
public final class EbpfCostBenchmark {
    private static final int LIMIT_NS = 250;
    private static final int PAIRS = 20;
    private static final int BATCHES = 31;
    private static final int PACKETS_IN_BATCH = 1000;
    private static final int SOCKETS = 100;

    private final List<DatagramChannel> sockets = new ArrayList<>();
    private final ByteBuffer payload = ByteBuffer.allocateDirect(512);

    private EbpfCostBenchmark(NetworkNamespace namespace) throws IOException {
        for (int i = 0; i < SOCKETS; i++) {
            DatagramChannel socket = namespace.call(DatagramChannel::open);
            socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            sockets.add(socket.connect(socket.getLocalAddress()));
            socket.configureBlocking(false);
        }
    }

    public static void main(String[] args) throws IOException, EbpfUnavailableException {
        System.out.println(Bench.machine());
        Affinity.pin(0, Affinity.of(0).get(0));
        boolean met;
        try (NetworkNamespace namespace = NetworkNamespace.create()) {
            EbpfCostBenchmark benchmark = new EbpfCostBenchmark(namespace);
            boolean withOne = benchmark.compare(1);
            met = benchmark.compare(SOCKETS) && withOne;
        }
        System.exit(met ? 0 : 1);
    }

    private boolean compare(int used) throws IOException, EbpfUnavailableException {
        List<Double> control = new ArrayList<>();
        List<Double> added = new ArrayList<>();
        for (int i = 0; i < 5; i++) {
            packetNs(used);
        }
        for (int pair = 0; pair < PAIRS; pair++) {
            double withoutNs = packetNs(used);
            control.add(withoutNs);
            added.add(tracedPacketNs(used) - withoutNs);
        }
        Mean cost = Mean.of(added);
        boolean met = cost.value() <= LIMIT_NS;
        System.out.printf(
                "%3d sockets: send and receive %s ns, eBPF adds %s ns; limit %d, %s%n",
                used, Mean.of(control).format(0), cost.format(0), LIMIT_NS, met ? "met" : "MISSED");
        return met;
    }

    private double tracedPacketNs(int used) throws IOException, EbpfUnavailableException {
        try (ReceiveTracer tracer = ReceiveTracer.start(ProcessHandle.current().pid())) {
            double ns = packetNs(used);
            List<KernelWork> work = new ArrayList<>();
            tracer.drain(work::add);
            if (work.stream().mapToLong(KernelWork::packets).sum() < BATCHES * PACKETS_IN_BATCH) {
                throw new IllegalStateException("the programs did not see every packet");
            }
            return ns;
        }
    }

    /** The median batch. */
    private double packetNs(int used) throws IOException {
        long[] batchNs = new long[BATCHES];
        for (int batch = 0; batch < BATCHES; batch++) {
            long startNs = System.nanoTime();
            for (int i = 0; i < PACKETS_IN_BATCH; i++) {
                DatagramChannel socket = sockets.get(i % used);
                socket.write(payload.clear());
                socket.read(payload.clear());
            }
            batchNs[batch] = System.nanoTime() - startNs;
        }
        Arrays.sort(batchNs);
        return (double) batchNs[BATCHES / 2] / PACKETS_IN_BATCH;
    }
}
