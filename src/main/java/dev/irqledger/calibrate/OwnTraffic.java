package dev.irqledger.calibrate;

import dev.irqledger.host.control.Affinity;
import dev.irqledger.host.control.NetworkNamespace;
import dev.irqledger.host.proc.ThreadFiles;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.DatagramChannel;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A sender and a reader on the loopback of a private network namespace, with the receive work steered to the observed
 * CPU so that it arrives there by interrupt. The namespace vanishes when this is closed, or the process ends.
 */
final class OwnTraffic implements AutoCloseable {
    private static final int PAYLOAD_BYTES = 512;
    private static final long REST_NS = 200_000;

    /**
     * What to send.
     *
     * @param burst datagrams sent back to back, so that one interrupt brings several
     * @param steered whether the receive work is on the observed CPU, and not inside the sender's system call
     * @param readerApart whether the reader is on another CPU than the receive work
     */
    record Load(int ratePps, int burst, boolean steered, boolean readerApart) {
        static final Load NONE = new Load(0, 0, true, true);
    }

    private final int loadCpu;
    private final int observedCpu;
    private final NetworkNamespace namespace = NetworkNamespace.create();
    private final DatagramChannel receiving;
    private final DatagramChannel sending;
    private final CompletableFuture<ThreadFiles> reader = new CompletableFuture<>();

    private volatile Load load = Load.NONE;
    private volatile @Nullable IOException failure;
    private long wakeUps;

    /** The sender stops after {@code limitNs} whatever happens. */
    OwnTraffic(int loadCpu, int observedCpu, long limitNs) throws IOException {
        this.loadCpu = loadCpu;
        this.observedCpu = observedCpu;
        try {
            namespace.steer("lo", observedCpu);
            receiving = namespace.call(() -> DatagramChannel.open(StandardProtocolFamily.INET));
            sending = namespace.call(() -> DatagramChannel.open(StandardProtocolFamily.INET));
        } catch (IOException e) {
            namespace.close();
            throw e;
        }
        receiving.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0));
        sending.connect(receiving.getLocalAddress());
        long endNs = System.nanoTime() + limitNs;
        start("reader", this::read);
        start("sender", () -> send(endNs));
    }

    void set(Load next) throws IOException {
        IOException failed = failure;
        if (failed != null) {
            throw failed;
        }
        if (next.steered) {
            namespace.steer("lo", observedCpu);
        } else {
            namespace.stopSteering("lo");
        }
        Affinity.pin(reader.join().tid(), next.readerApart == next.steered ? loadCpu : observedCpu);
        load = next;
    }

    /** How often the reader has been woken on another CPU. */
    long wakeUps() {
        ThreadFiles files = reader.join();
        wakeUps += files.sample() && load.readerApart ? files.timeslices() : 0;
        return wakeUps;
    }

    private interface Loop {
        void run() throws IOException;
    }

    private void start(String name, Loop loop) {
        Thread thread = new Thread(
                () -> {
                    try {
                        loop.run();
                    } catch (IOException e) {
                        failure = e instanceof ClosedChannelException ? null : e;
                    }
                },
                name);
        thread.setDaemon(true);
        thread.start();
    }

    private void read() throws IOException {
        try {
            reader.complete(ThreadFiles.ofCaller());
        } catch (IOException e) {
            reader.completeExceptionally(e);
            throw e;
        }
        ByteBuffer buffer = ByteBuffer.allocateDirect(PAYLOAD_BYTES);
        while (receiving.isOpen()) {
            receiving.receive(buffer.clear());
        }
    }

    private void send(long endNs) throws IOException {
        Affinity.pin(0, loadCpu);
        ByteBuffer payload = ByteBuffer.allocateDirect(PAYLOAD_BYTES);
        long dueNs = System.nanoTime();
        for (long nowNs = dueNs; nowNs - endNs < 0 && sending.isOpen(); nowNs = System.nanoTime()) {
            Load now = load;
            if (now.ratePps == 0) {
                LockSupport.parkNanos(REST_NS);
                dueNs = System.nanoTime();
            } else if (nowNs - dueNs >= 0) {
                for (int i = 0; i < now.burst; i++) {
                    sending.write(payload.clear());
                }
                // A sender that was held up does not catch up, which would make a burst of its own.
                dueNs = Math.max(nowNs, dueNs + now.burst * 1_000_000_000L / now.ratePps);
            }
        }
    }

    @Override
    public void close() throws IOException {
        try (namespace;
                receiving;
                sending) {
            reader.join().close();
        }
    }
}
