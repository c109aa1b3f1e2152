package dev.irqledger.replay;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.irqledger.capture.CaptureFiles;
import dev.irqledger.scheduling.Priority;
import dev.irqledger.sim.Policy;
import dev.irqledger.sim.Run;
import dev.irqledger.sim.Run.TaskResult;
import dev.irqledger.trace.Calibration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CaptureReplayTest {
    private static final long MS = 1_000_000;

    @TempDir
    private Path folder;

    /** A thousand datagrams, one each millisecond. */
    private List<Path> capture(IntUnaryOperator port) throws IOException {
        var packets = IntStream.range(0, 1_000)
                .mapToObj(i -> CaptureFiles.datagram(1_700_000_000_000L * MS + i * MS, port.applyAsInt(i), 512))
                .toList();
        return List.of(Files.write(
                folder.resolve("any name"), CaptureFiles.pcap(LITTLE_ENDIAN, 1, CaptureFiles.RAW_IP, packets)));
    }

    private Replay twoPorts(Excerpt excerpt, Integer... ports) throws IOException {
        var costs = new Calibration(10_000, 2_000);
        return Replay.read(capture(i -> i % 4 == 0 ? 123 : 53), excerpt, Set.of(ports), costs, warning -> {});
    }

    private static Run run(Replay replay, WhatIf whatIf) {
        return replay.plan(whatIf).workload().run(Policy.LINUX);
    }

    @Test
    void eachPortHasAReceiverThatCausesItsShareOfTheWork() throws IOException {
        assertThat(run(twoPorts(Excerpt.WHOLE), new WhatIf()).tasks())
                .extracting(TaskResult::name, TaskResult::datagrams, TaskResult::causedNs)
                .containsExactly(tuple("port-53", 750L, 9 * MS), tuple("port-123", 250L, 3 * MS));
    }

    @Test
    void aRateScaleSqueezesTime() throws IOException {
        Run run = run(twoPorts(Excerpt.WHOLE), new WhatIf().rateScale(9));
        assertThat(run.delivered()).isEqualTo(1_000);
        assertThat(run.durationNs()).isEqualTo(111 * MS + 100 * MS);
    }

    @Test
    void aSpinnerPaysForThePacketsAndStarvesAllButTheReceiverAboveIt() throws IOException {
        WhatIf whatIf = new WhatIf().priority("123", Priority.fifo(60)).spinner(Priority.fifo(50));
        Run run = run(twoPorts(Excerpt.WHOLE), whatIf);
        assertThat(run.task("spinner").paidNs()).isGreaterThan(11 * MS);
        assertThat(run.task("port-123").datagrams()).isEqualTo(250);
        assertThat(run.task("port-53").datagrams()).isLessThan(250);
    }

    @Test
    void aPartCanBeChosenByPortAndByTime() throws IOException {
        assertThat(run(twoPorts(new Excerpt(100 * MS, 300 * MS), 123), new WhatIf())
                        .offered())
                .isEqualTo(50);
        assertThatThrownBy(() -> twoPorts(new Excerpt(1_000 * MS, 2_000 * MS)))
                .hasMessageContaining("the capture ends after 999.0 ms");
    }

    @Test
    void aScanOfManyPortsKeepsEveryDatagram() throws IOException {
        Run run = run(Replay.read(capture(i -> i), Excerpt.WHOLE, null, warning -> {}), new WhatIf());
        assertThat(run.tasks()).hasSize(Script.MOST_PARTS + 1);
        assertThat(run.delivered()).isEqualTo(1_000);
    }
}
