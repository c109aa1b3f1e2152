package dev.irqledger.benchmarks.soak;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Starts threads at a steady rate, each of which uses a few sockets and ends. After each of the given number of periods,
 * of the given seconds, it prints its live heap. Once its input has ended too, it prints how many datagrams it read.
 */
public final class Churner {
    static final int THREADS_PER_SECOND = 40;
    static final int SOCKETS_EACH = 2;

    private static final int DATAGRAMS_EACH = 5;

    /** Longer than the recorder's interval, so that it meets each thread and socket alive. */
    private static final long SOCKET_LIFE_MS = 150;

    private static final AtomicLong DATAGRAMS = new AtomicLong();

    private Churner() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        int threadsPerPeriod = Integer.parseInt(args[1]) * THREADS_PER_SECOND;
        for (int period = 0; period < Integer.parseInt(args[0]); period++) {
            long startNs = System.nanoTime();
            for (int i = 0; i < threadsPerPeriod; i++) {
                TimeUnit.NANOSECONDS.sleep(startNs + i * 1_000_000_000L / THREADS_PER_SECOND - System.nanoTime());
                new Thread(Churner::useSockets, "short-lived-worker-" + period + "-" + i).start();
            }
            System.gc();
            System.out.println(
                    Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory());
        }
        System.in.read();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println(DATAGRAMS)));
    }

    private static void useSockets() {
        ByteBuffer buffer = ByteBuffer.allocate(100);
        for (int socket = 0; socket < SOCKETS_EACH; socket++) {
            try (DatagramChannel channel = DatagramChannel.open()) {
                channel.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
                for (int i = 0; i < DATAGRAMS_EACH; i++) {
                    channel.send(buffer.clear(), channel.getLocalAddress());
                    channel.receive(buffer.clear());
                    DATAGRAMS.incrementAndGet();
                }
                Thread.sleep(SOCKET_LIFE_MS);
            } catch (IOException | InterruptedException e) {
                throw new IllegalStateException(e);
            }
        }
    }
}
