package dev.irqledger.system.sources;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Function;
import dev.irqledger.demo.Line;
import dev.irqledger.demo.UdpServer;
import dev.irqledger.host.proc.SmallFiles;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.system.harness.Alone;
import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Jdk;
import dev.irqledger.system.harness.Needs;
import dev.irqledger.system.harness.OrdinaryUser;
import dev.irqledger.system.harness.Traces;
import dev.irqledger.system.harness.Unshared;
import dev.irqledger.trace.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When the programs are loaded, when they are not, and that they go again. */
@Alone
class EbpfLoadingIT {
    private static final long SELF = ProcessHandle.current().pid();

    @TempDir
    Path folder;

    /** Runs a command where eBPF lacks something. */
    private interface Handicap {
        List<String> of(List<String> command) throws IOException;
    }

    @Test
    void withoutPrivilegeAutoFallsBackAndInsistingFails() throws IOException {
        try (Child target =
                Child.start(folder, OrdinaryUser.command(folder, List.of("sh", "-c", "echo up; read line")))) {
            target.awaitLine("up");

            assertFallsBack(
                    target.pid(),
                    command -> OrdinaryUser.command(folder, command),
                    "eBPF needs root, or CAP_BPF and CAP_PERFMON");
        }
    }

    @Test
    void withoutBtfLikewise() throws IOException {
        Needs.ebpf();

        assertFallsBack(SELF, hiding("mount -t tmpfs none /sys/kernel/btf"), "the kernel has no BTF");
    }

    @Test
    void withoutLibbpfLikewise() throws IOException {
        Needs.ebpf();
        String cover = "for file in $(" + Needs.program("ldconfig")
                + " -p | sed -n 's/.*libbpf.so.1 .*=> //p'); do mount --bind /dev/null $file; done";

        assertFallsBack(SELF, hiding(cover), "libbpf.so.1 is not installed");
    }

    private Handicap hiding(String mounts) {
        return command -> Unshared.command(folder, "--mount", mounts, command);
    }

    private void assertFallsBack(long pid, Handicap handicap, String cause) throws IOException {
        List<String> record = Jars.command("record", "--pid", pid, "--duration=100ms", "-o", "run.jsonl");
        List<String> insisting =
                Stream.concat(record.stream(), Stream.of("--source=ebpf")).toList();

        Child.Result refused = Child.run(folder, handicap.of(insisting));
        assertThat(refused.exit()).isOne();
        assertThat(refused.err()).contains("cannot record with eBPF: " + cause).hasLineCount(1);
        assertThat(folder.resolve("run.jsonl")).doesNotExist();

        Child.run(folder, handicap.of(record)).succeeded();
        Ledger ledger = Traces.ledger(folder.resolve("run.jsonl"));
        assertThat(ledger.header().source()).isEqualTo(Source.PROC);
        assertThat(ledger.method()).anyMatch(sentence -> sentence.startsWith("eBPF was not used: " + cause));
    }

    @Test
    void anApplicationThatInsistsInVainRunsOnAndItsTraceSaysWhy() throws IOException {
        Ledger ledger = serve(command -> OrdinaryUser.command(folder, command));

        assertThat(ledger.header().source()).isEqualTo(Source.PROC);
        assertThat(ledger.warnings()).anyMatch(warning -> warning.startsWith("source=ebpf could not be used"));
    }

    @Test
    void aRecorderInsideAContainerKnowsThreadsByItsOwnIds() throws IOException {
        Needs.ebpf();

        Ledger ledger =
                serve(command -> Unshared.command(folder, "--pid --fork --mount-proc --kill-child", "true", command));

        assertThat(ledger.header().source()).isEqualTo(Source.EBPF);
        assertThat(ledger.threads())
                .filteredOn(thread -> thread.name().equals("sender"))
                .singleElement()
                .satisfies(sender -> assertThat(sender.paidNs())
                        .isGreaterThan(ledger.balance().causedByThreadsNs() / 2));
    }

    private Ledger serve(Handicap place) throws IOException {
        Path trace = folder.resolve("run.jsonl");
        List<String> command = Jdk.current()
                .java(
                        "-XX:TieredStopAtLevel=1",
                        "-javaagent:" + Jars.AGENT + "=source=ebpf,file=" + trace,
                        "-cp",
                        Jars.CLI,
                        UdpServer.class.getName(),
                        "--sender",
                        "true");
        try (Child server = Child.start(folder, place.of(command))) {
            int port =
                    Line.parse(server.awaitLine("name=reader-1")).orElseThrow().integer("port");
            Child.waitUntil("the first sample", () -> SmallFiles.read(trace).contains("\"sample\""));
            server.send("send --ports " + port + " --count 100 --size 64");
            Traces.await(trace, 100);
            server.finish().succeeded();
        }
        return Traces.ledger(trace);
    }

    @Test
    void nothingStaysLoadedAfterTheRecorderIsKilled() throws IOException {
        Needs.ebpf();
        try (Child recorder =
                Child.start(folder, Jars.command("record", "--pid", SELF, "--source=ebpf", "-o", "run.jsonl"))) {
            recorder.awaitLine("recording process");
            List<KernelObject> held = Stream.of("prog", "map", "link")
                    .flatMap(kind -> heldBy(recorder.pid(), kind))
                    .toList();
            assertThat(held)
                    .allMatch(KernelObject::exists)
                    .extracting(KernelObject::kind)
                    .contains("prog", "map", "link");

            recorder.process().destroyForcibly();

            Child.waitUntil("the kernel freeing " + held, () -> held.stream().noneMatch(KernelObject::exists));
        }
    }

    private static Stream<KernelObject> heldBy(long pid, String kind) {
        Path descriptors = Path.of("/proc/" + pid + "/fdinfo");
        return Stream.of(SmallFiles.list(descriptors))
                .map(fd -> SmallFiles.field(SmallFiles.read(descriptors.resolve(fd)), kind + "_id"))
                .filter(id -> !id.isEmpty())
                .map(id -> new KernelObject(kind, Integer.parseInt(id)));
    }

    private record KernelObject(String kind, int id) {
        boolean exists() {
            int[] next = new int[1];
            Function following = Function.getFunction("libbpf.so.1", "bpf_" + kind + "_get_next_id");
            return following.invokeInt(new Object[] {id - 1, next}) == 0 && next[0] == id;
        }
    }
}
