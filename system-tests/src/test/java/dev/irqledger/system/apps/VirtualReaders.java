package dev.irqledger.system.apps;

import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Virtual threads that park between reads, and so move from carrier to carrier. */
public final class VirtualReaders {
    private VirtualReaders() {}

    public static void main(String[] args) throws Exception {
        ExecutorService virtual = (ExecutorService)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
        List<Future<?>> readers = new ArrayList<>();
        // Alone at first, so that no thread waits for a class, and moves, between a read and its note.
        virtual.submit(VirtualReaders::read).get();
        for (int i = 0; i < 200; i++) {
            readers.add(virtual.submit(VirtualReaders::read));
        }
        for (Future<?> reader : readers) {
            reader.get();
        }
        Books.close();
    }

    private static Void read() throws Exception {
        try (Peer peer = new Peer();
                DatagramChannel channel = DatagramChannel.open().bind(Books.ANY_PORT)) {
            for (int size : Peer.SIZES) {
                peer.send(channel.getLocalAddress(), size);
                Thread.sleep(1);
                Peer.receive(channel, ByteBuffer.allocate(Peer.CAPACITY));
            }
        }
        return null;
    }
}
