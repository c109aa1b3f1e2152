package dev.irqledger.system.apps;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;

/** The other end: it sends a few datagrams at a time, so that none is ever dropped. */
final class Peer implements AutoCloseable {
    static final int CAPACITY = 1000;

    /** With an empty one, one that just fits {@link #CAPACITY}, and one that is cut short. */
    static final int[] SIZES = {1, 0, 64, 512, CAPACITY, CAPACITY + 200, 7};

    final DatagramChannel channel;

    Peer() throws IOException {
        this(Books.ANY_PORT);
    }

    Peer(InetSocketAddress local) throws IOException {
        channel = DatagramChannel.open().bind(local);
    }

    static int port(DatagramChannel channel) {
        return channel.socket().getLocalPort();
    }

    /** Reads one datagram, if there is one, and notes it. */
    static boolean receive(DatagramChannel channel, ByteBuffer buffer) throws IOException {
        int port = port(channel);
        boolean got = channel.receive(buffer.clear()) != null;
        if (got) {
            Books.read(port, buffer.position(), buffer.capacity());
        }
        return got;
    }

    SocketAddress address() throws IOException {
        return channel.getLocalAddress();
    }

    void send(SocketAddress target, int... sizes) throws IOException {
        for (int size : sizes) {
            channel.send(ByteBuffer.allocate(size), target);
            Books.sent();
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
