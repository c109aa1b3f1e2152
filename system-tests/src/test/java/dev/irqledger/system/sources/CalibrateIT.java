package dev.irqledger.system.sources;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.lab.DemoApp;
import dev.irqledger.lab.Rig;
import dev.irqledger.system.harness.Alone;
import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Needs;
import dev.irqledger.system.harness.OrdinaryUser;
import dev.irqledger.system.harness.Traces;
import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.CalibrationFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Alone
class CalibrateIT {
    private static final Path STORED = Jars.ROOT.resolve("src/test/resources/compatibility/calibration-1.json");

    @TempDir
    Path folder;

    @Test
    void theResultIsKeptGoesIntoLaterTracesAndCanBeOverridden() throws IOException {
        Needs.ebpf();
        Needs.that(Runtime.getRuntime().availableProcessors() > 1, "it needs two CPUs");

        Jars.irqledger(folder, "calibrate", "--duration=2s", "-o", "host.cal").succeeded();
        Jars.irqledger(folder, "record", "--pid", ProcessHandle.current().pid(), "--duration=100ms", "-o", "run.jsonl")
                .succeeded();

        CalibrationFile result = CalibrationFile.read(folder.resolve("host.cal"));
        Calibration costs = result.costs();
        assertThat(result.method()).contains("its own traffic", "eBPF timed the bottom halves");
        assertThat(List.of(
                        costs.entryNs() + costs.runNs() + costs.packetNs(), costs.entryErrorNs(), costs.loopbackNs()))
                .allMatch(ns -> ns > 0);
        assertThat(Traces.ledger(folder.resolve("run.jsonl")).header().calibration())
                .isEqualTo(costs);
        assertThat(Jars.irqledger(folder, "report", "run.jsonl", "--calibration", STORED)
                        .succeeded()
                        .out())
                .contains("12.8 us +- 1.5 us");
    }

    @Test
    void liveTrafficServesToo() throws IOException {
        Needs.root();
        try (Rig rig = Rig.steered()) {
            Needs.that(rig.loadCpu() != rig.observedCpu(), "it needs two CPUs");
            DemoApp server = rig.server(List.of(), "");
            rig.sender().tell("send --ports %d --rate 10000 --seconds 100", server.port("reader-1"));

            Jars.irqledger(
                            folder,
                            "calibrate",
                            "--cpu",
                            rig.observedCpu(),
                            "--duration=2s",
                            "--no-keep",
                            "-o",
                            "live.json")
                    .succeeded();

            CalibrationFile result = CalibrationFile.read(folder.resolve("live.json"));
            assertThat(result.method()).contains("the live traffic of CPU " + rig.observedCpu());
            assertThat(result.costs().entryNs()
                            + result.costs().runNs()
                            + result.costs().packetNs())
                    .isPositive();
            assertThat(folder.resolve("state")).doesNotExist();
        }
    }

    @Test
    void whatItCannotDoIsRefusedWithTheRemedy() throws IOException {
        Child.Result unprivileged =
                Child.run(folder, OrdinaryUser.command(folder, Jars.command("calibrate", "-o", "c.json")));
        Child.Result noSuchCpu = Jars.irqledger(folder, "calibrate", "--cpu", 9999);
        Child.Result tooLong = Jars.irqledger(folder, "calibrate", "--duration=11m");

        assertThat(List.of(unprivileged.exit(), noSuchCpu.exit(), tooLong.exit()))
                .containsExactly(1, 2, 2);
        assertThat(unprivileged.err()).contains("use --cpu");
        assertThat(noSuchCpu.err()).contains("cannot run on CPU 9999; choose from [");
        assertThat(tooLong.err()).contains("from 1s to 10m");
        assertThat(folder.resolve("c.json")).doesNotExist();
    }
}
