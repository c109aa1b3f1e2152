package dev.irqledger.system.agent;

import static dev.irqledger.system.agent.Launch.COUNTING_AGENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.irqledger.demo.Line;
import dev.irqledger.demo.NettyServer;
import dev.irqledger.ledger.ThreadLine;
import dev.irqledger.system.apps.NettyPaths;
import dev.irqledger.system.apps.UringPaths;
import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Needs;
import dev.irqledger.system.harness.Traces;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NettyIT {
    private static final List<Path> NETTY_42 = Launch.libraries("netty-");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void netty42IsCountedOnNioAndEpoll(int java) throws IOException {
        Counted counted =
                audit(Launch.forLibraries(java, NETTY_42).flags(COUNTING_AGENT).main(NettyPaths.class));

        assertThat(counted.lines())
                .filteredOn(line -> line.startsWith("read thread=epoll-gro") && !line.contains("client"))
                .hasSize(2)
                .allMatch(line -> line.contains("datagrams=10 bytes=970"));
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void netty42IsCountedOnIoUring(int java) throws IOException {
        audit(Launch.forLibraries(java, NETTY_42).flags(COUNTING_AGENT).main(UringPaths.class));
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void netty41IsCountedOnNioAndEpoll(int java) throws IOException {
        audit(Launch.forLibraries(java, otherNetty("netty-"))
                .flags(COUNTING_AGENT)
                .main(NettyPaths.class));
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void theCopyShadedIntoGrpcIsCounted(int java) throws IOException {
        List<Path> jars = new ArrayList<>(otherNetty("grpc-netty-shaded"));
        jars.add(AppsJar.write(folder.resolve("apps.jar"), Map.of(), "io/grpc/netty/shaded/io/netty/"));

        audit(Launch.forLibraries(java, jars).flags(COUNTING_AGENT).main(NettyPaths.class));
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void nettyIsCountedOnTheModulePath(int java) throws IOException {
        List<Path> modules = new ArrayList<>(NETTY_42);
        modules.add(AppsJar.write(folder.resolve("apps.jar"), Map.of(), AppsJar.STOCK_NETTY));

        audit(Launch.forLibraries(java, List.of())
                .flags(COUNTING_AGENT, "--enable-native-access=io.netty.common", "-p", Launch.joined(modules))
                .flags("--add-modules", "ALL-MODULE-PATH", "-m", "apps/" + NettyPaths.class.getName())
                .command());
    }

    @ParameterizedTest
    @CsvSource({"17, epoll", "25, io_uring"})
    void theDemoServerIsCountedAfterAnAttach(int java, String transport) throws IOException {
        Launch launch = Launch.forLibraries(java, List.of(Jars.CLI, Jars.ROOT.resolve("demo-apps/target/lib/*")));
        List<String> command =
                launch.main(NettyServer.class, "--transport", transport, "--echo", "true", "--batch", "8");
        try (Child server = Child.start(folder, command);
                DatagramSocket client = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            // Its first line names either its port or another --transport to try.
            String opening = server.awaitLine("port");
            Needs.optional(!opening.contains("is not available"), opening);
            client.connect(
                    client.getLocalAddress(), Line.parse(opening).orElseThrow().integer("port"));
            ping(client, 5);
            try (Child attach = Child.start(folder, Jars.command("attach", server.pid(), "-o", "run.jsonl"))) {
                attach.awaitLine("recording process");
                ping(client, 50);

                assertThat(server.finish().succeeded().out()).contains("datagrams=55 bytes=1100");
                attach.finish().succeeded();
            }
        }
        assertThat(Traces.ledger(folder.resolve("run.jsonl")).threads())
                .extracting(ThreadLine::name, ThreadLine::datagrams, ThreadLine::bytes)
                .contains(tuple("netty-reader-1-1", 50L, 1000L));
    }

    private static void ping(DatagramSocket client, int times) throws IOException {
        client.setSoTimeout(60_000);
        for (int i = 0; i < times; i++) {
            DatagramPacket packet = new DatagramPacket(new byte[20], 20);
            client.send(packet);
            client.receive(packet);
        }
    }

    private Counted audit(List<String> command) throws IOException {
        Counted counted = Audit.of(folder, command).readsAndSendsAgree().counted();

        assertThat(counted.socketsRead)
                .allSatisfy(
                        inode -> assertThat(counted.requestedBuffers.get(inode)).isEqualTo(NettyPaths.RECEIVE_BUFFER))
                .allSatisfy(inode -> assertThat(counted.finalDrops.get(inode)).isZero());
        return counted;
    }

    private static List<Path> otherNetty(String prefix) throws IOException {
        try (Stream<Path> jars = Files.list(Jars.ROOT.resolve("system-tests/target/other-netty"))) {
            return jars.filter(jar -> jar.getFileName().toString().startsWith(prefix))
                    .toList();
        }
    }
}
