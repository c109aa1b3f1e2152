package dev.irqledger.benchmarks.accuracy;

import com.sun.jna.Function;
import dev.irqledger.host.control.NetworkNamespace;
import dev.irqledger.host.proc.SmallFiles;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Sockets on which one thread sends datagrams to itself and reads them, so that its clock sees all of the work. */
final class SelfTraffic {
    static final int SOCKETS = 100;

    private static final int BATCHES = 16;
    private static final int PACKETS_IN_BATCH = 192;
    private static final int PAYLOAD_BYTES = 512;
    private static final int SOL_UDP = 17;
    private static final int UDP_SEGMENT = 103;

    private final List<DatagramChannel> sockets = new ArrayList<>();
    private final ByteBuffer payload = ByteBuffer.allocateDirect(PACKETS_IN_BATCH * PAYLOAD_BYTES);
    private long packets;

    /** Each run of the bottom half feeds the next of {@code sockets}. */
    record Shape(int packetsInRun, int sockets) {}

    SelfTraffic(NetworkNamespace namespace) throws IOException {
        for (int i = 0; i < SOCKETS; i++) {
            DatagramChannel socket = namespace.call(DatagramChannel::open);
            socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            sockets.add(socket.connect(socket.getLocalAddress()));
            socket.configureBlocking(false);
        }
        segmentLongWrites();
    }

    /**
     * Makes one write arrive as several datagrams in one run. Java neither has the option nor tells a socket's
     * descriptor, so it is offered to each of this process's, and only the UDP sockets take it.
     */
    private static void segmentLongWrites() {
        Function setOption = Function.getFunction("c", "setsockopt");
        for (String fd : SmallFiles.list(Path.of("/proc/self/fd"))) {
            setOption.invokeInt(
                    new Object[] {Integer.valueOf(fd), SOL_UDP, UDP_SEGMENT, new int[] {PAYLOAD_BYTES}, Integer.BYTES});
        }
    }

    /** The time to send and read one datagram, in the batch at the lower quartile: noise only ever adds. */
    double packetNs(Shape shape) throws IOException {
        long[] batchNs = new long[BATCHES];
        for (int batch = 0; batch < BATCHES; batch++) {
            long startNs = System.nanoTime();
            for (int run = 0; run < PACKETS_IN_BATCH / shape.packetsInRun; run++) {
                DatagramChannel socket = sockets.get(run % shape.sockets);
                socket.write(payload.clear().limit(shape.packetsInRun * PAYLOAD_BYTES));
                for (int i = 0; i < shape.packetsInRun; i++) {
                    socket.read(payload.clear());
                }
            }
            batchNs[batch] = System.nanoTime() - startNs;
            packets += PACKETS_IN_BATCH;
        }
        Arrays.sort(batchNs);
        return (double) batchNs[BATCHES / 4] / PACKETS_IN_BATCH;
    }

    /** How many have been sent in all. */
    long packets() {
        return packets;
    }
}
