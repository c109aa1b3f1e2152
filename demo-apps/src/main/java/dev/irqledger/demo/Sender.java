package dev.irqledger.demo;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** Sends paced datagrams, bounded in count and in time. Each starts with its send time, if it has room for it. */
public final class Sender implements Worker.Job {
    static final String COMMAND = "send";
    static final String THREAD = "sender";

    /** A sleep overshoots by about this much, so the last stretch of a wait is spun. */
    private static final long SPIN_NS = 150_000;

    /** Datagrams waiting in a veth ring count against the sender's buffer; a small one would hold the sender back. */
    private static final int SEND_BUFFER_BYTES = 4 << 20;

    private final InetAddress host;
    private final int[] ports;
    private final int[] weights;
    private final int flows;
    private final long count;
    private final long durationNs;
    private final ByteBuffer payload;
    private final Pace pace;
    private final long[] sentTo;
    private long sendingNs;

    Sender(Options options) {
        host = options.address("host");
        ports = options.integers("ports", 1, 65_535);
        int[] given = options.integers("weights", 1, 1_000_000);
        weights = given.length > 0 ? given : Arrays.stream(ports).map(port -> 1).toArray();
        if (ports.length == 0 || weights.length != ports.length) {
            throw new IllegalArgumentException("give --ports A,B,... and, if you give --weights, one for each port");
        }
        flows = options.integer("flows", 1, 1, 1024);
        int limit = options.integer("count", 0, 0, 1_000_000_000);
        count = limit == 0 ? 1_000_000_000 : limit;
        durationNs = (long) (options.decimal("seconds", limit == 0 ? 1 : 60, 0, 3600) * 1e9);
        payload = ByteBuffer.allocateDirect(options.integer("size", 512, 0, 65_507));
        pace = Pace.of(options);
        sentTo = new long[ports.length];
    }

    public static void main(String[] args) {
        Console.launch(args, options -> Worker.app(options, COMMAND, THREAD, Sender::new));
    }

    @Override
    public Line run() throws IOException {
        List<DatagramChannel> channels = new ArrayList<>();
        try {
            for (int i = 0; i < ports.length * flows; i++) {
                channels.add(DatagramChannel.open());
                channels.get(i).setOption(StandardSocketOptions.SO_SNDBUF, SEND_BUFFER_BYTES);
                channels.get(i).connect(new InetSocketAddress(host, ports[i / flows]));
            }
            return summary(sendAll(channels));
        } finally {
            for (DatagramChannel channel : channels) {
                channel.close();
            }
        }
    }

    /** Returns the time taken. */
    private long sendAll(List<DatagramChannel> channels) throws IOException {
        long startNs = System.nanoTime();
        long nowNs = startNs;
        for (long sent = 0; sent < count; sent++) {
            nowNs = waitUntil(startNs + Math.min(pace.next(nowNs - startNs), durationNs));
            int target = furthestBehind();
            if (nowNs - startNs >= durationNs
                    || !send(channels.get(target * flows + (int) (sentTo[target] % flows)), nowNs)) {
                break;
            }
            sentTo[target]++;
            sendingNs += System.nanoTime() - nowNs;
        }
        return System.nanoTime() - startNs;
    }

    /** Returns false when the thread has been told to stop. */
    private boolean send(DatagramChannel channel, long nowNs) throws IOException {
        if (payload.capacity() >= Long.BYTES) {
            payload.putLong(0, nowNs);
        }
        try {
            channel.write(payload.clear());
            return true;
        } catch (ClosedByInterruptException stopped) {
            return false;
        } catch (PortUnreachableException earlier) {
            // The error belongs to an earlier datagram, and reporting it cleared it. This one is still unsent.
            return send(channel, nowNs);
        }
    }

    private int furthestBehind() {
        int behind = 0;
        for (int i = 1; i < ports.length; i++) {
            if ((sentTo[i] + 1) * weights[behind] < (sentTo[behind] + 1) * weights[i]) {
                behind = i;
            }
        }
        return behind;
    }

    private static long waitUntil(long dueNs) {
        long nowNs = System.nanoTime();
        while (nowNs < dueNs && !Thread.currentThread().isInterrupted()) {
            if (dueNs - nowNs > SPIN_NS) {
                LockSupport.parkNanos(dueNs - nowNs - SPIN_NS);
            }
            nowNs = System.nanoTime();
        }
        return nowNs;
    }

    private Line summary(long wallNs) {
        long datagrams = Arrays.stream(sentTo).sum();
        Line line = new Line("sent")
                .with("datagrams", datagrams)
                .with("bytes", datagrams * payload.capacity())
                .with("wallNs", wallNs)
                .with("sendingNs", sendingNs)
                .with("ratePps", Math.round(datagrams * 1e9 / Math.max(1, wallNs)));
        for (int i = 0; i < ports.length; i++) {
            line.with("to" + ports[i], sentTo[i]);
        }
        return line;
    }
}
