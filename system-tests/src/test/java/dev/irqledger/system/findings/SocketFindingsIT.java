package dev.irqledger.system.findings;

import static dev.irqledger.diagnose.Finding.Kind.BUFFER_CLAMPED;
import static dev.irqledger.diagnose.Finding.Kind.BURST_OVERFLOW;
import static dev.irqledger.diagnose.Finding.Kind.POSSIBLE_TRUNCATION;
import static dev.irqledger.diagnose.Finding.Kind.READER_PAUSED;
import static dev.irqledger.diagnose.Finding.Kind.READER_STARVED;
import static dev.irqledger.diagnose.Finding.Kind.REUSEPORT_SKEW;
import static dev.irqledger.diagnose.Finding.Kind.SLOW_READER;
import static dev.irqledger.system.findings.RecordedServer.assertSilent;
import static dev.irqledger.system.findings.RecordedServer.found;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import dev.irqledger.diagnose.Diagnosis;
import dev.irqledger.diagnose.Finding;
import dev.irqledger.host.HostFacts;
import dev.irqledger.host.control.Affinity;
import dev.irqledger.host.control.SchedulingClass;
import dev.irqledger.lab.DemoApp;
import dev.irqledger.lab.Rig;
import dev.irqledger.ledger.SocketLine;
import dev.irqledger.system.harness.Alone;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Needs;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The findings about sockets and their readers, on loopback. */
@Alone
class SocketFindingsIT {
    private static final long RMEM_MAX = HostFacts.read().rmemMaxBytes();
    private static Rig rig;
    private static DemoApp sender;

    @TempDir
    Path folder;

    @BeforeAll
    static void startSender() throws IOException {
        rig = Rig.onLoopback();
        sender = rig.sender();
    }

    @AfterAll
    static void endApps() throws IOException {
        rig.close();
    }

    private RecordedServer server(String source, String arguments) throws IOException {
        return RecordedServer.start(rig, folder.resolve("run.jsonl"), "source=" + source, arguments);
    }

    /** Keeps other work from starving a reader, where that is allowed. The reader blocks once the traffic ends. */
    private static void favour(int tid) throws IOException {
        if (Needs.isRoot() && rig.loadCpu() != rig.observedCpu()) {
            // On the sender's CPU it would hold the sender to its own pace.
            Affinity.pin(tid, rig.observedCpu());
            SchedulingClass.fifo(1).applyTo(tid);
        }
    }

    /** Close to several findings: the largest buffer allowed, a spread group, one spare byte, a pause with no traffic. */
    @Test
    void aHealthyRunSaysSoAndEveryFindingStaysSilent() throws IOException {
        RecordedServer server = server("auto", "--readers 8 --sockets reuseport --read-size 513 --rcvbuf " + RMEM_MAX);
        server.order("gc --ms 50", "collected");
        server.awaitSamples(2);
        server.receive(sender, "--count 600 --rate 600 --flows 300");
        server.finish();

        JsonNode report = Jars.irqledger(folder, "report", "run.jsonl", "--format", "json")
                .json();
        assertThat(report.get("findings")).isEmpty();
        assertThat(report.get("healthy").asBoolean()).isTrue();
        assertThat(report.get("verdict").asText()).startsWith("Healthy: 600 datagrams");
    }

    @Test
    void aSlowReaderIsRankedAboveItsSkewedGroupAndItsShortReads() throws IOException {
        RecordedServer server =
                server("proc", "--readers 2 --sockets reuseport --work-us 2000 --read-size 100 --rcvbuf 65536");
        favour(server.app().tid("reader-1"));
        favour(server.app().tid("reader-2"));
        long sent = server.receive(sender, "--rate 4000 --seconds 1.5");
        Diagnosis diagnosis = server.finish();

        Finding slow = found(diagnosis, SLOW_READER);
        assertThat(diagnosis.findings()).first().isEqualTo(slow);
        assertThat(slow.figures().get("drainPps"))
                .isBetween(1L, 550L)
                .isLessThan(slow.figures().get("arrivalPps"));
        assertThat(slow.advice()).contains("A larger buffer cannot help");
        assertThat(found(diagnosis, REUSEPORT_SKEW).figures())
                .containsEntry("sockets", 2L)
                .containsEntry("idleSockets", 1L)
                .containsEntry("busiestDatagrams", sent);
        assertThat(found(diagnosis, POSSIBLE_TRUNCATION).figures())
                .containsEntry("fullReads", diagnosis.ledger().sockets().get(0).received());
        assertSilent(diagnosis, BURST_OVERFLOW, READER_PAUSED, BUFFER_CLAMPED);
    }

    @Test
    void theBufferThatIsAdvisedForABurstHoldsThatBurst() throws IOException {
        Diagnosis small = burstInto(16_384, "small.jsonl");
        Finding burst = found(small, BURST_OVERFLOW);
        assertThat(burst.impact().lostDatagrams())
                .isEqualTo(small.ledger().sockets().get(0).dropped());
        assertThat(burst.prediction().before()).isPositive();
        assertThat(burst.prediction().after()).isZero();
        assertSilent(small, SLOW_READER, READER_PAUSED, READER_STARVED);

        long advised = burst.figures().get("neededRcvbufBytes");
        Needs.that(advised <= RMEM_MAX, "net.core.rmem_max is below " + advised);
        Diagnosis large = burstInto(advised, "large.jsonl");
        assertThat(large.ledger().sockets().get(0).dropped()).isZero();
        assertSilent(large, BURST_OVERFLOW, SLOW_READER);
    }

    /** The reader is away for the whole burst, so the loss does not depend on the scheduler. */
    private Diagnosis burstInto(long bufferBytes, String trace) throws IOException {
        RecordedServer server =
                RecordedServer.start(rig, folder.resolve(trace), "source=auto", "--rcvbuf " + bufferBytes);
        server.order("stall --ms 1000", "stalled");
        server.receive(sender, "--count 150 --rate 1000000");
        server.order("count", "counted");
        server.receive(sender, "--count 10 --rate 50");
        return server.finish();
    }

    @Test
    void aBurstOverflowsTheBufferOfAReaderThatNeverStopsReading() throws IOException {
        Needs.root();
        Needs.that(rig.loadCpu() != rig.observedCpu(), "it needs two CPUs");
        RecordedServer server = server("proc", "--rcvbuf 16384 --work-us 500");
        favour(server.app().tid("reader-1"));
        server.receive(sender, "--count 500 --rate 1000000");
        Diagnosis diagnosis = server.finish();

        assertThat(found(diagnosis, BURST_OVERFLOW).title()).contains("too large for its buffer");
        assertSilent(diagnosis, SLOW_READER, READER_PAUSED, READER_STARVED);
    }

    @Test
    void dropsDuringGarbageCollectionAreBlamedOnThePause() throws IOException {
        RecordedServer server = server("auto", "--rcvbuf 65536");
        favour(server.app().tid("reader-1"));
        try (DemoApp steady = rig.sender()) {
            steady.tell("send --ports %d --rate 3000 --seconds 120", server.port());
            server.awaitSocket("traffic", socket -> socket.bytes() > 0);
            server.order("gc --ms 1000", "collected");
        }
        Diagnosis diagnosis = server.finish();

        Finding paused = found(diagnosis, READER_PAUSED);
        assertThat(paused.impact().lostDatagrams()).isPositive();
        assertThat(paused.figures().get("pauseNs")).isPositive();
        assertSilent(diagnosis, SLOW_READER);
    }

    @Test
    void aReaderThatLosesItsCpuToARivalIsStarvedNotSlow() throws IOException {
        RecordedServer server = server("auto", "--cruncher true --work-us 100 --rcvbuf 32768");
        int reader = server.app().tid("reader-1");
        Affinity.pin(reader, rig.observedCpu());
        Affinity.pin(server.app().tid("cruncher"), rig.observedCpu());
        SchedulingClass.normal(19).applyTo(reader);
        server.app().tell("crunch --seconds 1.6");
        server.receive(sender, "--rate 1500 --seconds 1.5");
        server.app().await("crunched");
        // Linux reports a wait once it is over, and not at all for a thread that has ended.
        server.order("count", "counted");
        server.awaitSamples(2);
        Diagnosis diagnosis = server.finish();

        Finding starved = found(diagnosis, READER_STARVED);
        assertThat(starved.figures()).containsEntry("tid", (long) reader).containsEntry("cpu", (long)
                rig.observedCpu());
        assertThat(starved.evidence()).contains("nice 19");
        assertSilent(diagnosis, SLOW_READER, READER_PAUSED);
    }

    /** The doubled buffer is then larger than the request, and looks as if it had been granted. */
    @Test
    void aRequestJustOverTheCapIsClampedAndTheCommandPrintsIt() throws IOException {
        long asked = RMEM_MAX + 4096;
        Needs.optional(asked < Integer.MAX_VALUE / 2, "net.core.rmem_max caps nothing");
        RecordedServer server = server("proc", "--rcvbuf " + asked);
        server.receive(sender, "--count 10");

        assertThat(found(server.finish(), BUFFER_CLAMPED).figures())
                .containsEntry("requestedBytes", asked)
                .containsEntry("grantedBytes", RMEM_MAX)
                .containsEntry("kernelBufferBytes", 2 * RMEM_MAX);
        assertThat(Jars.irqledger(folder, "report", "run.jsonl").succeeded().out())
                .contains("1. buffer-clamped (note)", "net.core.rmem_max=" + asked, "Verdict: No harm was measured");
    }

    @ParameterizedTest
    @ValueSource(strings = {"proc", "auto"})
    void dropsAreExactlySentLessReceivedLessQueued(String source) throws IOException {
        RecordedServer server = server(source, "--at-end leave --rcvbuf 65536");
        server.order("stall --ms 600000", "stalled");
        long sent = server.receive(sender, "--count 2");
        server.awaitSocket("the first datagram read", socket -> Long.valueOf(1).equals(socket.received()));
        server.awaitSamples(2);
        // The first may not have been given back yet, so a datagram's size in the buffer is a difference.
        long twoBytes = server.awaitSocket("a queue", socket -> socket.queuedBytes() > 0)
                .queuedBytes();
        sent += server.receive(sender, "--count 1");
        long threeBytes = server.awaitSocket("a longer queue", socket -> socket.queuedBytes() > twoBytes)
                .queuedBytes();
        sent += server.receive(sender, "--count 3000 --rate 10000");
        server.awaitSamples(2);
        SocketLine socket = server.finish().ledger().sockets().get(0);

        long queued = 2 + (socket.peakQueuedBytes() - threeBytes) / (threeBytes - twoBytes);
        assertThat(socket.received()).isEqualTo(1);
        assertThat(socket.dropped()).isPositive().isEqualTo(sent - 1 - queued);
    }

    /** No sample falls between the flood and the close, after which Linux no longer lists a socket. */
    @Test
    void eachSocketHasItsOwnDropsThoughItClosesBetweenSamples() throws IOException {
        RecordedServer server = RecordedServer.launch(
                rig,
                folder.resolve("run.jsonl"),
                "source=proc,interval=60s",
                "--readers 2 --rcvbuf 8192 --work-us 500");
        int first = server.app().port("reader-1");
        int second = server.app().port("reader-2");
        sender.tell("send --ports %d,%d --weights 3,1 --count 2000 --rate 1000000", first, second);
        sender.await("sent");

        assertThat(server.finish().ledger().sockets())
                .allMatch(socket -> socket.dropped() > 0)
                .extracting(SocketLine::localPort, socket -> socket.received() + socket.dropped())
                .containsExactlyInAnyOrder(tuple(first, 1500L), tuple(second, 500L));
    }
}
