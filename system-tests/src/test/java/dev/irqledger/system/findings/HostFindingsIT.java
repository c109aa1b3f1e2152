package dev.irqledger.system.findings;

import static dev.irqledger.diagnose.Finding.Kind.IRQ_CONCENTRATION;
import static dev.irqledger.diagnose.Finding.Kind.LOST_BEFORE_SOCKET;
import static dev.irqledger.diagnose.Finding.Kind.MISCHARGED_THREAD;
import static dev.irqledger.system.findings.RecordedServer.assertSilent;
import static dev.irqledger.system.findings.RecordedServer.found;
import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.diagnose.Diagnosis;
import dev.irqledger.diagnose.Finding;
import dev.irqledger.host.control.Affinity;
import dev.irqledger.host.control.SchedulingClass;
import dev.irqledger.lab.DemoApp;
import dev.irqledger.lab.Rig;
import dev.irqledger.system.harness.Alone;
import dev.irqledger.system.harness.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The findings about interrupts and the layers below the socket, each in a network namespace of its own. */
@Alone
class HostFindingsIT {
    @TempDir
    Path folder;

    @BeforeEach
    void needsRoot() {
        Needs.root();
    }

    @ParameterizedTest
    @ValueSource(strings = {"proc", "auto"})
    void aThreadOnTheInterruptedCpuPaysForTheReadersPackets(String source) throws IOException {
        try (Rig rig = Rig.steered()) {
            Diagnosis diagnosis = crunchUnderLoad(rig, source);

            Finding mischarge = found(diagnosis, MISCHARGED_THREAD);
            assertThat(mischarge.title()).startsWith("Thread cruncher paid");
            assertThat(mischarge.evidence()).contains("for reader-1 on CPU " + rig.observedCpu());
            assertThat(mischarge.prediction().after())
                    .isLessThan(mischarge.prediction().before());
            assertThat(found(diagnosis, IRQ_CONCENTRATION).figures()).containsEntry("cpu", (long) rig.observedCpu());
        }
    }

    @Test
    void withoutSteeringTheSameLoadCostsTheThreadNothing() throws IOException {
        try (Rig rig = Rig.inNamespace()) {
            assertSilent(crunchUnderLoad(rig, "auto"), MISCHARGED_THREAD, IRQ_CONCENTRATION, LOST_BEFORE_SOCKET);
        }
    }

    private Diagnosis crunchUnderLoad(Rig rig, String source) throws IOException {
        Needs.that(rig.loadCpu() != rig.observedCpu(), "it needs two CPUs");
        DemoApp sender = rig.sender();
        RecordedServer server =
                RecordedServer.start(rig, folder.resolve("run.jsonl"), "source=" + source, "--cruncher true");
        Affinity.pin(server.app().tid("reader-1"), rig.observedCpu());
        Affinity.pin(server.app().tid("cruncher"), rig.observedCpu());
        // However busy the machine is, the rate must hold and the cruncher must have the CPU. Both jobs end by
        // themselves.
        SchedulingClass.normal(-20).applyTo(server.app().tid("cruncher"));
        SchedulingClass.fifo(1).applyTo(sender.tid("sender"));
        server.app().tell("crunch --seconds 1.5");
        // A bottom half can take under half a microsecond, and proc sees only those that a tick falls in.
        server.receive(sender, "--rate 200000 --seconds 1.5");
        server.app().await("crunched");
        return server.finish();
    }

    @Test
    void fragmentsThatCannotBeReassembledAreLostInTheIpLayer() throws IOException {
        try (Rig rig = Rig.inNamespace()) {
            ip(rig, "link set lo mtu 1500");
            for (String limit : List.of("low", "high")) {
                // This setting belongs to the namespace.
                rig.namespace()
                        .call(() -> Files.writeString(Path.of("/proc/sys/net/ipv4/ipfrag_" + limit + "_thresh"), "0"));
            }
            RecordedServer server = RecordedServer.start(rig, folder.resolve("run.jsonl"), "source=proc", "");
            long sent = server.receive(rig.sender(), "--count 200 --size 2000");
            Diagnosis diagnosis = server.finish();

            Finding lost = found(diagnosis, LOST_BEFORE_SOCKET);
            assertThat(lost.title()).contains("in the IP layer");
            assertThat(lost.figures()).containsEntry("ipDrops", 2 * sent);
            assertThat(diagnosis.findings()).containsExactly(lost);
        }
    }

    @Test
    void framesThatADeviceRefusesAreLostAtTheDevice() throws IOException {
        try (Rig rig = Rig.inNamespace()) {
            ip(rig, "link add near mtu 9000 type veth peer name far mtu 1500");
            ip(rig, "address add 10.99.0.1/24 dev near");
            ip(rig, "link set near up");
            ip(rig, "link set far up");
            ip(rig, "neighbour add 10.99.0.2 lladdr 02:00:00:00:00:02 dev near");
            RecordedServer server = RecordedServer.start(rig, folder.resolve("run.jsonl"), "source=proc", "");
            long sent = server.receive(rig.sender(), "--host 10.99.0.2 --private-network true --count 200 --size 4000");

            Finding lost = found(server.finish(), LOST_BEFORE_SOCKET);
            assertThat(lost.title()).contains("at a network device");
            assertThat(lost.figures()).containsEntry("nicDrops", sent);
        }
    }

    private static void ip(Rig rig, String arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(Needs.program("ip").toString()));
        command.addAll(List.of(arguments.split(" ", -1)));
        Process ip = rig.start(new ProcessBuilder(command).redirectErrorStream(true));
        assertThat(ip.getInputStream()).isEmpty();
        assertThat(ip.onExit().join().exitValue()).isZero();
    }
}
