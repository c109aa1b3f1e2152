package dev.irqledger.system.sources;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Needs;
import dev.irqledger.system.harness.OrdinaryUser;
import dev.irqledger.system.harness.Traces;
import dev.irqledger.system.harness.Unshared;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProbeAndDoctorIT {
    private static final long SELF = ProcessHandle.current().pid();

    @TempDir
    Path folder;

    @Test
    void probeShowsThisHostAndAProcessOnIt() throws IOException {
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            JsonNode probe = Jars.irqledger(folder, "probe", "--pid", SELF, "--format=json")
                    .json();

            assertThat(probe.path("supported").asBoolean()).isTrue();
            assertThat(probe.at("/host/kernel").asText()).isEqualTo(System.getProperty("os.version"));
            assertThat(probe.at("/clock/frequencyHz").asLong()).isPositive();
            assertThat(probe.at("/inventory/memoryBytes").asLong()).isPositive();
            assertThat(probe.path("cpus"))
                    .hasSizeGreaterThanOrEqualTo(Runtime.getRuntime().availableProcessors())
                    .allMatch(cpu -> cpu.path("netRx").isNumber());
            assertThat(probe.path("sockets").findValuesAsText("localPort"))
                    .contains(Integer.toString(socket.getLocalPort()));
            assertThat(probe.path("threads").findValuesAsText("name")).contains("VM Thread");
        }
    }

    @Test
    void doctorFindsNothingInTheWayOfRoot() throws IOException {
        Needs.ebpf();

        Map<String, JsonNode> checks = doctor(Jars.command("doctor", "--format=json"));

        assertThat(checks).containsKeys("accounting", "tsc");
        assertThat(List.of("counters", "privileges", "btf", "libbpf", "tracepoints", "ebpf", "namespaces"))
                .allSatisfy(id -> assertThat(checks.get(id).path("status").asText())
                        .as(id)
                        .isEqualTo("ok"));
    }

    @Test
    void doctorGivesAnOrdinaryUserARemedyForEachLimit() throws IOException {
        Map<String, JsonNode> checks = doctor(OrdinaryUser.command(folder, Jars.command("doctor", "--format=json")));

        assertThat(checks.get("privileges").path("remedy").asText()).contains("sudo irqledger record");
        assertThat(checks.get("ebpf").path("found").asText()).startsWith("source=auto estimates");
        assertThat(checks.get("calibration").path("remedy").asText()).contains("irqledger calibrate");
        assertThat(checks.values())
                .allMatch(check -> check.path("status").asText().equals("ok")
                        == check.path("remedy").asText().isEmpty());
    }

    @Test
    void aHostThatCountsNothingIsNamedAsUnsupported() throws IOException {
        Needs.root();
        String zeros = """
                printf ' CPU0\\nNET_RX: 0\\n' > softirqs; printf 'cpu0 0 0 0 0 0 0 0\\n' > stat
                mount --bind softirqs /proc/softirqs; mount --bind stat /proc/stat
                mount --bind /dev/null /proc/interrupts; mount -t tmpfs none /proc/$$/net""";
        List<String> record =
                Jars.command("record", "--pid", SELF, "--source=proc", "--duration=100ms", "-o", "run.jsonl");

        Child.Result doctor = Child.run(folder, Unshared.command(folder, "--mount", zeros, Jars.command("doctor")));
        Child.run(folder, Unshared.command(folder, "--mount", zeros, record)).succeeded();

        assertThat(doctor.exit()).isOne();
        assertThat(doctor.out()).contains("broken", "this host is unsupported");
        assertThat(Traces.ledger(folder.resolve("run.jsonl")).warnings())
                .anyMatch(warning -> warning.startsWith("this host is unsupported"));
    }

    private Map<String, JsonNode> doctor(List<String> command) throws IOException {
        Map<String, JsonNode> checks = new LinkedHashMap<>();
        Child.run(folder, command)
                .json()
                .path("checks")
                .forEach(check -> checks.put(check.path("id").asText(), check));
        return checks;
    }
}
