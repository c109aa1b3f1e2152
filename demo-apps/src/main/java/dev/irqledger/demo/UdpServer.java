package dev.irqledger.demo;

import java.io.IOException;
import java.lang.ref.Reference;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A UDP server with named reader threads, which misbehaves on command in the ways that real servers do. */
public final class UdpServer {
    private static final long DRAIN_LIMIT_NS = 3_000_000_000L;
    private static final int BALLAST_OBJECTS = 2_000_000;

    private final List<SocketReader> readers = new ArrayList<>();
    private final InetAddress address;
    private final String layout;
    private final int firstPort;
    private final int receiveBuffer;

    private UdpServer(Options options) {
        address = options.address("bind");
        layout = options.choice("sockets", "own", "shared", "reuseport");
        firstPort = options.integer("port", 0, 0, 65_535);
        receiveBuffer = options.integer("rcvbuf", 0, 0, Integer.MAX_VALUE);
    }

    public static void main(String[] args) {
        Console.launch(args, options -> new UdpServer(options).serve(options));
    }

    private void serve(Options options) throws IOException, InterruptedException {
        String numbered = IntStream.rangeClosed(1, options.integer("readers", 1, 0, 10_000))
                .mapToObj(i -> "reader-" + i)
                .collect(Collectors.joining(","));
        List<String> names = options.list("names", numbered);
        SocketReader.Habits habits = SocketReader.Habits.of(options);
        boolean crunches = options.flag("cruncher");
        boolean sends = options.flag("sender");
        boolean drains = options.choice("at-end", "drain", "leave").equals("drain");
        Console console = new Console(options);
        options.refuseUnknown();

        startReaders(names, habits);
        List<Worker> workers = new ArrayList<>();
        if (crunches) {
            workers.add(Worker.serving(console, Cruncher.COMMAND, Cruncher.THREAD, Cruncher::new));
        }
        if (sends) {
            workers.add(Worker.serving(console, Sender.COMMAND, Sender.THREAD, Sender::new));
        }
        console.on("count", this::count);
        console.on("stall", this::stall);
        console.on("gc", UdpServer::collectGarbage);
        console.run();

        for (Worker worker : workers) {
            worker.stop();
        }
        if (drains) {
            drain();
        }
        for (SocketReader reader : readers) {
            reader.stop();
        }
        totals("done").print();
    }

    private void startReaders(List<String> names, SocketReader.Habits habits) throws IOException {
        DatagramChannel channel = null;
        for (String name : names) {
            if (channel == null) {
                channel = open(firstPort);
            } else if (layout.equals("reuseport")) {
                channel = open(channel.socket().getLocalPort());
            } else if (layout.equals("own")) {
                channel = open(firstPort == 0 ? 0 : firstPort + readers.size());
            }
            SocketReader reader = new SocketReader(name, channel, habits);
            readers.add(reader);
            reader.start();
        }
    }

    private DatagramChannel open(int port) throws IOException {
        DatagramChannel channel = DatagramChannel.open(
                address instanceof Inet6Address ? StandardProtocolFamily.INET6 : StandardProtocolFamily.INET);
        if (layout.equals("reuseport")) {
            channel.setOption(StandardSocketOptions.SO_REUSEPORT, true);
        }
        if (receiveBuffer > 0) {
            channel.setOption(StandardSocketOptions.SO_RCVBUF, receiveBuffer);
        }
        return channel.bind(new InetSocketAddress(address, port));
    }

    private void count(Options options) throws IOException, InterruptedException {
        options.refuseUnknown();
        drain();
        readers.forEach(reader -> reader.counts().print());
        totals("counted").print();
    }

    private void stall(Options options) {
        long untilNs = endOfPause(options);
        readers.forEach(reader -> reader.stallUntil(untilNs));
        totals("stalled").print();
    }

    /** Full collections of a heap with many live objects: real stop-the-world pauses, back to back. */
    private static void collectGarbage(Options options) {
        long untilNs = endOfPause(options);
        Object[] ballast = {};
        for (int i = 0; i < BALLAST_OBJECTS; i++) {
            ballast = new Object[] {ballast};
        }
        long startNs = System.nanoTime();
        try {
            do {
                System.gc();
            } while (System.nanoTime() < untilNs);
        } finally {
            Reference.reachabilityFence(ballast);
        }
        new Line("collected").with("pausedNs", System.nanoTime() - startNs).print();
    }

    private static long endOfPause(Options options) {
        long pauseNs = (long) (options.decimal("ms", 200, 0, 600_000) * 1e6);
        options.refuseUnknown();
        return System.nanoTime() + pauseNs;
    }

    /** Waits until the readers have caught up, or for the limit if they cannot. */
    private void drain() throws IOException, InterruptedException {
        long endNs = System.nanoTime() + DRAIN_LIMIT_NS;
        long before;
        do {
            before = datagrams();
            Thread.sleep(10);
        } while ((anythingQueued() || datagrams() != before) && System.nanoTime() < endNs);
    }

    /** Java cannot ask a socket for its queue without reading from it, but Linux lists it. */
    private boolean anythingQueued() throws IOException {
        Path table = Path.of("/proc/self/net", address instanceof Inet6Address ? "udp6" : "udp");
        if (!Files.exists(table)) {
            return false;
        }
        List<String> ports = readers.stream()
                .map(reader -> String.format(Locale.ROOT, ":%04X", reader.port()))
                .toList();
        return Files.readAllLines(table).stream()
                .skip(1)
                .map(row -> row.strip().split(" +", -1))
                .filter(columns -> !columns[4].endsWith(":00000000"))
                .anyMatch(columns -> ports.stream().anyMatch(columns[1]::endsWith));
    }

    private long datagrams() {
        return readers.stream().mapToLong(SocketReader::datagrams).sum();
    }

    private Line totals(String kind) {
        return new Line(kind)
                .with("datagrams", datagrams())
                .with("bytes", readers.stream().mapToLong(SocketReader::bytes).sum());
    }
}
