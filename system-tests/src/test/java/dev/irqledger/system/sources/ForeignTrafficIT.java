package dev.irqledger.system.sources;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.host.control.Affinity;
import dev.irqledger.host.control.SchedulingClass;
import dev.irqledger.lab.DemoApp;
import dev.irqledger.lab.Rig;
import dev.irqledger.ledger.Bookkeeper;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.ThreadLine;
import dev.irqledger.system.harness.Alone;
import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Needs;
import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.Source;
import dev.irqledger.trace.TraceReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A few datagrams for the JVM and many packets for others all interrupt its CPU-bound thread. */
@Alone
class ForeignTrafficIT {
    private static final int OWN = 20;
    private static final int FOREIGN = 2000;

    /** Makes the ledger's entry time a count of interrupts, in thousands. */
    private static final Calibration COUNTING = new Calibration(1000, 0);

    @TempDir
    Path folder;

    @AutoClose
    private Rig rig;

    private DemoApp server;

    private interface Traffic {
        void send() throws IOException;
    }

    @BeforeEach
    void startServer() throws IOException {
        Needs.ebpf();
        rig = Rig.steered();
        Needs.that(rig.loadCpu() != rig.observedCpu(), "it needs two CPUs");
        Affinity.pin(rig.namespace().tid(), rig.loadCpu());
        server = rig.server(
                List.of("-XX:TieredStopAtLevel=1", "-javaagent:" + Jars.AGENT + "=recorder=none"),
                "--cruncher true --sender true");
        Affinity.pin(server.tid("cruncher"), rig.observedCpu());
        SchedulingClass.fifo(50).applyTo(server.tid("cruncher"));
    }

    @ParameterizedTest
    @EnumSource
    void anotherProcesssUdpFloodIsPaidButNotCaused(Source source) throws IOException {
        DemoApp other = rig.server(List.of("-XX:TieredStopAtLevel=1"), "--sender true");

        assertPaidButNotCaused(source, () -> sendToItself(other, FOREIGN));
    }

    @ParameterizedTest
    @EnumSource
    void aTcpStreamIsPaidButNotCaused(Source source) throws IOException {
        assertPaidButNotCaused(source, () -> rig.namespace().call(ForeignTrafficIT::streamTcp));
    }

    private void assertPaidButNotCaused(Source source, Traffic foreign) throws IOException {
        Path trace = folder.resolve("run.jsonl");
        try (Child recorder =
                Child.start(folder, Jars.command("record", "--pid", server.pid(), "--source", source, "-o", trace))) {
            recorder.awaitLine("recording process");
            server.tell("crunch --seconds 30 --period-ms 10 --work-ms 7");
            sendToItself(server, OWN);
            foreign.send();
            server.stop();
            recorder.finish().succeeded();
        }
        Bookkeeper books = new Bookkeeper(COUNTING, interval -> {});
        TraceReader.read(List.of(trace), books);
        Ledger ledger = books.ledger();

        assertThat(thread(ledger, "cruncher").paidEntryNs()).isGreaterThan(3 * OWN * COUNTING.entryNs());
        assertThat(thread(ledger, "cruncher").causedNs()).isZero();
        assertThat(thread(ledger, "reader-1").datagrams()).isEqualTo(OWN);
        assertThat(thread(ledger, "reader-1").causedEntryNs()).isLessThan(2 * OWN * COUNTING.entryNs());
        assertThat(ledger.balance().unattributedNs())
                .isGreaterThan(ledger.balance().causedByThreadsNs());
    }

    private static void sendToItself(DemoApp app, int count) throws IOException {
        app.tell("send --ports %d --count %d --rate 5000", app.port("reader-1"), count);
        app.await("sent");
    }

    private static int streamTcp() throws IOException {
        try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Socket from = new Socket(listener.getInetAddress(), listener.getLocalPort());
                Socket to = listener.accept()) {
            from.setTcpNoDelay(true);
            for (int i = 0; i < FOREIGN / 4; i++) {
                from.getOutputStream().write(new byte[512]);
                assertThat(to.getInputStream().readNBytes(512)).hasSize(512);
                LockSupport.parkNanos(200_000);
            }
            return 0;
        }
    }

    private static ThreadLine thread(Ledger ledger, String name) {
        return ledger.threads().stream()
                .filter(thread -> thread.name().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
