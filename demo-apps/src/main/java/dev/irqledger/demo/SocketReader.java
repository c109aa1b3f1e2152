package dev.irqledger.demo;

import java.io.IOException;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.DatagramChannel;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** One thread of the server: reads a socket with blocking calls, and counts what it read. */
final class SocketReader {
    private final String name;
    private final DatagramChannel channel;
    private final int port;
    private final Habits habits;
    private final Worker worker;
    private final Latencies latencies = new Latencies();
    private final AtomicLong datagrams = new AtomicLong();
    private final AtomicLong bytes = new AtomicLong();
    private volatile long stalledUntilNs;

    /** What every reader does with a datagram. */
    record Habits(int readSize, long workNs, boolean echo, boolean timed) {
        static Habits of(Options options) {
            return new Habits(
                    options.integer("read-size", 2048, 1, 65_536),
                    (long) (options.decimal("work-us", 0, 0, 1_000_000) * 1e3),
                    options.flag("echo"),
                    options.flag("latency"));
        }
    }

    SocketReader(String name, DatagramChannel channel, Habits habits) {
        this.name = name;
        this.channel = channel;
        this.habits = habits;
        port = channel.socket().getLocalPort();
        worker = new Worker(name);
    }

    void start() throws IOException {
        line("reader").with("rcvbuf", channel.socket().getReceiveBufferSize()).print();
        worker.submit(this::readUntilClosed);
    }

    int port() {
        return port;
    }

    long datagrams() {
        return datagrams.get();
    }

    long bytes() {
        return bytes.get();
    }

    /** Takes effect after the next datagram, as the thread is probably waiting for one. */
    void stallUntil(long timeNs) {
        stalledUntilNs = timeNs;
    }

    Line counts() {
        Line line = line("read").with("datagrams", datagrams()).with("bytes", bytes());
        return habits.timed() ? latencies.takeInto(line) : line;
    }

    void stop() throws IOException, InterruptedException {
        channel.close();
        worker.stop();
    }

    private Line line(String kind) {
        return new Line(kind).with("name", name).with("tid", worker.tid()).with("port", port);
    }

    private Line readUntilClosed() throws IOException {
        ByteBuffer buffer = ByteBuffer.allocateDirect(habits.readSize());
        try {
            while (true) {
                readOne(buffer);
            }
        } catch (ClosedChannelException stopped) {
            return counts();
        }
    }

    private void readOne(ByteBuffer buffer) throws IOException {
        SocketAddress source = channel.receive(buffer.clear());
        if (habits.timed() && buffer.position() >= Long.BYTES) {
            latencies.add(System.nanoTime() - buffer.getLong(0));
        }
        bytes.setRelease(bytes.getPlain() + buffer.position());
        datagrams.setRelease(datagrams.getPlain() + 1);
        if (habits.workNs() > 0) {
            long doneNs = System.nanoTime() + habits.workNs();
            while (System.nanoTime() < doneNs) {
                Thread.onSpinWait();
            }
        }
        if (habits.echo()) {
            channel.send(buffer.flip(), source);
        }
        while (stalledUntilNs != 0 && System.nanoTime() < stalledUntilNs && channel.isOpen()) {
            LockSupport.parkNanos(stalledUntilNs - System.nanoTime());
        }
    }
}
