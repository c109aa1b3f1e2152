package dev.irqledger.system.apps;

import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;

/** Threads and sockets by the thousand, each gone after a datagram or two. */
public final class Churn {
    private static final int THREADS = 1_500;
    private static final int SOCKETS_EACH = 2;

    private Churn() {}

    public static void main(String[] args) throws Exception {
        try (Peer peer = new Peer()) {
            for (int i = 0; i < THREADS; i++) {
                int size = i % Peer.CAPACITY;
                Threads.run("short-lived-" + i, () -> {
                    for (int socket = 0; socket < SOCKETS_EACH; socket++) {
                        try (DatagramChannel channel = DatagramChannel.open().bind(Books.ANY_PORT)) {
                            peer.send(channel.getLocalAddress(), size);
                            Peer.receive(channel, ByteBuffer.allocate(Peer.CAPACITY));
                        }
                    }
                });
            }
        }
        Books.close();
    }
}
