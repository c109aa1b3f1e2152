package dev.irqledger.benchmarks.recorder;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * A process with many threads and sockets, each socket getting a datagram about every 50 ms. Its arguments are the
 * numbers of threads, sockets and readers; threads that do not read wake every 5 s. It ends when its input does.
 */
public final class Crowd {
    private static final long ROUND_NS = 50_000_000;
    private static final long NAP_NS = 5_000_000_000L;

    private Crowd() {}

    private interface Step {
        void run() throws IOException;
    }

    public static void main(String[] args) throws IOException {
        int threads = Integer.parseInt(args[0]);
        int sockets = Integer.parseInt(args[1]);
        List<Selector> readers = new ArrayList<>();
        while (readers.size() < Integer.parseInt(args[2])) {
            readers.add(Selector.open());
        }
        List<SocketAddress> addresses = new ArrayList<>();
        for (int i = 0; i < sockets; i++) {
            DatagramChannel socket =
                    DatagramChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            socket.configureBlocking(false).register(readers.get(i % readers.size()), SelectionKey.OP_READ);
            addresses.add(socket.getLocalAddress());
        }
        readers.forEach(Crowd::read);
        for (int i = readers.size(); i < threads; i++) {
            repeat(() -> LockSupport.parkNanos(NAP_NS));
        }
        send(addresses);
        System.out.println("ready");
        System.in.transferTo(OutputStream.nullOutputStream());
    }

    private static void read(Selector selector) {
        ByteBuffer buffer = ByteBuffer.allocateDirect(2048);
        repeat(() -> {
            selector.select();
            for (SelectionKey key : selector.selectedKeys()) {
                ((DatagramChannel) key.channel()).receive(buffer.clear());
            }
            selector.selectedKeys().clear();
        });
    }

    private static void send(List<SocketAddress> addresses) throws IOException {
        DatagramChannel socket = DatagramChannel.open();
        ByteBuffer payload = ByteBuffer.allocateDirect(256);
        repeat(() -> {
            for (SocketAddress address : addresses) {
                socket.send(payload.clear(), address);
            }
            LockSupport.parkNanos(ROUND_NS);
        });
    }

    private static void repeat(Step step) {
        Thread thread = new Thread(() -> {
            try {
                while (true) {
                    step.run();
                }
            } catch (IOException e) {
                Runtime.getRuntime().halt(1);
            }
        });
        thread.setDaemon(true);
        thread.start();
    }
}
