package dev.irqledger.system.apps;

import static dev.irqledger.system.apps.Peer.CAPACITY;
import static dev.irqledger.system.apps.Peer.SIZES;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.MulticastSocket;
import java.net.SocketTimeoutException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;

/** Receives in every way that the JDK offers, on the loopback address given, or else on the default one. */
public final class JdkPaths {
    private final InetSocketAddress anyPort;
    private final Peer peer;

    private JdkPaths(InetSocketAddress anyPort) throws IOException {
        this.anyPort = anyPort;
        this.peer = new Peer(anyPort);
    }

    public static void main(String[] args) throws Exception {
        new JdkPaths(args.length == 0 ? Books.ANY_PORT : new InetSocketAddress(args[0], 0)).run();
        Books.close();
    }

    private void run() throws Exception {
        Threads.run("receive-into-heap-buffer", () -> receive(ByteBuffer.allocate(CAPACITY)));
        Threads.run("receive-into-direct-buffer", () -> receive(ByteBuffer.allocateDirect(CAPACITY)));
        Threads.run("connected-read", this::connectedRead);
        Threads.run("scattering-read", this::scatteringRead);
        Threads.run("datagram-socket", () -> socket(new DatagramSocket(anyPort)));
        Threads.run("multicast-socket", () -> socket(new MulticastSocket(anyPort)));
        Threads.run("socket-swapped-by-disconnect", this::disconnect);
        Threads.run("name-before", this::renamed);
        reusePort();
        severalReaders();
        closeUnderReader(channel -> channel.receive(ByteBuffer.allocate(CAPACITY)));
        closeUnderReader(channel -> channel.connect(peer.address()).read(ByteBuffer.allocate(CAPACITY)));
        Threads.start("a-long-name-that-never-touches-a-socket", () -> {
            Books.introduce();
            while (true) {
                LockSupport.park();
            }
        });
    }

    private DatagramChannel open() throws IOException {
        return DatagramChannel.open().bind(anyPort);
    }

    private void receive(ByteBuffer buffer) throws IOException {
        try (DatagramChannel channel = open()) {
            exchange(channel, buffer);
            channel.configureBlocking(false);
            Peer.receive(channel, buffer);
        }
    }

    private void exchange(DatagramChannel channel, ByteBuffer buffer) throws IOException {
        for (int size : SIZES) {
            peer.send(channel.getLocalAddress(), size);
            Peer.receive(channel, buffer);
        }
    }

    private void connectedRead() throws IOException {
        try (DatagramChannel channel = open().connect(peer.address())) {
            for (int size : SIZES) {
                peer.send(channel.getLocalAddress(), size);
                channel.read(ByteBuffer.allocate(0));
                ByteBuffer buffer = ByteBuffer.allocate(CAPACITY);
                channel.read(buffer);
                Books.read(Peer.port(channel), buffer.position(), CAPACITY);
            }
            channel.write(ByteBuffer.allocate(10));
            Books.sent();
            channel.send(ByteBuffer.allocate(10), peer.address());
            Books.sent();
            channel.configureBlocking(false);
            channel.read(ByteBuffer.allocate(CAPACITY));
        }
    }

    private void scatteringRead() throws IOException {
        try (DatagramChannel channel = open().connect(peer.address())) {
            for (int size : SIZES) {
                peer.send(channel.getLocalAddress(), size);
                ByteBuffer[] parts = {ByteBuffer.allocate(10), ByteBuffer.allocateDirect(CAPACITY - 10)};
                channel.read(parts);
                Books.read(Peer.port(channel), parts[0].position() + parts[1].position(), CAPACITY);
            }
            channel.write(new ByteBuffer[] {ByteBuffer.allocate(10), ByteBuffer.allocate(10)});
            Books.sent();
        }
    }

    private void socket(DatagramSocket socket) throws IOException {
        try (socket) {
            for (int size : SIZES) {
                peer.send(socket.getLocalSocketAddress(), size);
                DatagramPacket packet = new DatagramPacket(new byte[CAPACITY], CAPACITY);
                socket.receive(packet);
                Books.read(socket.getLocalPort(), packet.getLength(), CAPACITY);
                socket.send(packet);
                Books.sent();
            }
            socket.setSoTimeout(1);
            socket.receive(new DatagramPacket(new byte[CAPACITY], CAPACITY));
            throw new IllegalStateException("received a datagram that nobody sent");
        } catch (SocketTimeoutException expected) {
            return;
        }
    }

    /** Linux takes an ephemeral port away on disconnect, so the JDK puts a new socket under the descriptor. */
    private void disconnect() throws IOException {
        try (DatagramChannel channel = open().connect(peer.address())) {
            exchange(channel, ByteBuffer.allocate(CAPACITY));
            channel.disconnect();
            exchange(channel, ByteBuffer.allocate(CAPACITY));
        }
    }

    private void renamed() throws IOException {
        try (DatagramChannel channel = open()) {
            peer.channel.send(ByteBuffer.allocate(5), channel.getLocalAddress());
            channel.receive(ByteBuffer.allocate(CAPACITY));
            Thread.currentThread().setName("name after, with spaces and (brackets)");
            Books.sent();
            Books.read(Peer.port(channel), 5, CAPACITY);
        }
    }

    private void reusePort() throws Exception {
        try (DatagramChannel first = DatagramChannel.open();
                DatagramChannel second = DatagramChannel.open()) {
            first.setOption(StandardSocketOptions.SO_REUSEPORT, true).bind(anyPort);
            second.setOption(StandardSocketOptions.SO_REUSEPORT, true).bind(first.getLocalAddress());
            for (int source = 0; source < 40; source++) {
                try (Peer other = new Peer(anyPort)) {
                    other.send(first.getLocalAddress(), source);
                }
            }
            Threads.run("reuseport-first", () -> drain(first));
            Threads.run("reuseport-second", () -> drain(second));
        }
    }

    private static void drain(DatagramChannel channel) throws IOException {
        channel.configureBlocking(false);
        while (Peer.receive(channel, ByteBuffer.allocate(CAPACITY))) {
            Thread.yield();
        }
    }

    private void severalReaders() throws Exception {
        try (DatagramChannel shared = open()) {
            List<Future<?>> readers = new ArrayList<>();
            for (int i = 0; i < 4; i++) {
                readers.add(Threads.start("shared-reader-" + i, () -> {
                    for (int round = 0; round < 100; round++) {
                        exchange(shared, ByteBuffer.allocate(CAPACITY));
                    }
                }));
            }
            for (Future<?> reader : readers) {
                reader.get();
            }
        }
    }

    private interface BlockingRead {
        void from(DatagramChannel channel) throws IOException;
    }

    /** The close wakes the system call with a result of 0, just as an empty datagram would. */
    private void closeUnderReader(BlockingRead read) throws Exception {
        DatagramChannel channel = open();
        Thread reader = new Thread(Threads.task(() -> {
            try {
                read.from(channel);
            } catch (ClosedChannelException expected) {
                return;
            }
        }));
        reader.start();
        while (Arrays.stream(reader.getStackTrace())
                .noneMatch(frame -> List.of("receive0", "read0").contains(frame.getMethodName()))) {
            Thread.yield();
        }
        channel.close();
        reader.join();
    }
}
