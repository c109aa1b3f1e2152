package dev.irqledger.benchmarks.overhead;

import dev.irqledger.benchmarks.Bench;
import dev.irqledger.lab.DemoApp;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** An echo server, and a loopback client to flood it with. */
final class FloodedServer implements AutoCloseable {
    private static final Path NETTY = Bench.CLI_JAR.resolveSibling("../demo-apps/target/lib/*");
    private static final int DATAGRAM_BYTES = 512;

    private final DemoApp app;
    private final DatagramChannel client = DatagramChannel.open();
    private final ByteBuffer payload = ByteBuffer.allocateDirect(DATAGRAM_BYTES);
    private final Tasks tasks;
    private long served;

    /** A demo server, the name of its reading thread, and how long it takes to be compiled. */
    record Kind(String label, Class<?> main, String reader, Duration warmUp) {}

    /** The time is that of all the server's threads: the agent's own and the garbage collector's too. */
    record Served(long datagrams, long cpuNs) {
        static final Served NOTHING = new Served(0, 0);

        Served plus(Served more) {
            return new Served(datagrams + more.datagrams, cpuNs + more.cpuNs);
        }

        double perCpuSecond() {
            return datagrams * 1e9 / cpuNs;
        }
    }

    FloodedServer(Kind kind, List<String> jvmOptions) throws IOException {
        app = DemoApp.start(FloodedServer::startWithNetty, jvmOptions, kind.main(), List.of("--echo", "true"));
        tasks = new Tasks(app.pid());
        client.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), app.port(kind.reader())));
    }

    private static Process startWithNetty(ProcessBuilder builder) throws IOException {
        int classPath = builder.command().indexOf("-cp") + 1;
        builder.command().set(classPath, builder.command().get(classPath) + File.pathSeparator + NETTY);
        return builder.start();
    }

    int pid() {
        return app.pid();
    }

    void offer() throws IOException {
        client.write(payload.clear());
    }

    /** What it has done since the last call. */
    Served take() throws IOException {
        long cpuNs = tasks.takeCpuNs();
        long before = served;
        app.tell("count");
        served = app.await("read").number("datagrams");
        // Answering is not serving.
        tasks.takeCpuNs();
        return new Served(served - before, cpuNs);
    }

    @Override
    public void close() throws IOException {
        app.close();
        client.close();
    }
}
