package dev.irqledger.metrics;

import static dev.irqledger.diagnose.WrittenRun.INODE;
import static dev.irqledger.diagnose.WrittenRun.READER;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.diagnose.WrittenRun;
import dev.irqledger.trace.SocketSample;
import dev.irqledger.trace.ThreadSample;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.Label;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LiveCollectorTest {
    private final LiveCollector collector = new LiveCollector();
    private final WrittenRun run = new WrittenRun(collector);

    private Map<String, Double> scrape(String name) {
        return collector.collect().stream()
                .filter(family -> family.getMetadata().getName().equals(Metric.PREFIX + name))
                .flatMap(family -> ((CounterSnapshot) family).getDataPoints().stream())
                .collect(toMap(point -> point.getLabels().getValue(0), point -> point.getValue()));
    }

    private void readAndEnd(int tid, long datagrams) {
        run.read(tid, INODE, datagrams)
                .with(new ThreadSample(tid, 0, 1000, 0, 1, 0, true))
                .next();
    }

    /** Dashboards and alerts depend on these. Add to them freely, and rename none. */
    @Test
    void theNamesAndLabelsAreFixed() {
        run.traffic(5, 5).next();

        assertThat(collector.collect().stream()
                        .map(family -> family.getMetadata().getName()
                                + family.getDataPoints().get(0).getLabels().stream()
                                        .map(Label::getName)
                                        .toList()))
                .containsExactlyInAnyOrder(
                        "irqledger_thread_datagrams[thread]",
                        "irqledger_thread_linux_seconds[thread]",
                        "irqledger_thread_paid_seconds[thread]",
                        "irqledger_thread_paid_for_others_seconds[thread]",
                        "irqledger_thread_caused_seconds[thread]",
                        "irqledger_thread_corrected_seconds[thread]",
                        "irqledger_thread_wait_seconds[thread]",
                        "irqledger_socket_received_datagrams[port]",
                        "irqledger_socket_received_bytes[port]",
                        "irqledger_socket_dropped_datagrams[port]",
                        "irqledger_socket_caused_seconds[port]",
                        "irqledger_socket_queue_bytes[port]",
                        "irqledger_socket_buffer_bytes[port]",
                        "irqledger_receive_work_seconds[payer]",
                        "irqledger_lost_packets[layer]",
                        "irqledger_jvm_pause_seconds[]",
                        "irqledger_recorded_seconds[]",
                        "irqledger_uncounted_datagrams[]",
                        "irqledger_recording[accounting, agent, calibrated, source, version]");
    }

    @Test
    void threadsOfOneNameShareACounterThatOutlivesThem() {
        run.thread(20, "pool")
                .thread(21, "pool")
                .read(20, INODE, 5)
                .read(21, INODE, 7)
                .next();
        assertThat(scrape("thread_datagrams")).containsEntry("pool", 12.0);

        readAndEnd(20, 3);
        readAndEnd(21, 1);
        run.thread(20, "pool").read(20, INODE, 100).next();
        assertThat(scrape("thread_datagrams")).containsEntry("pool", 116.0);
    }

    @Test
    void churnMakesNoMoreSeriesThanTheBoundAndLosesNoDatagram() {
        for (int i = 0; i < 1000; i++) {
            run.thread(100 + i, "worker-" + i);
            readAndEnd(100 + i, 2);
        }

        Map<String, Double> series = scrape("thread_datagrams");
        assertThat(series).hasSize(LabelledCounters.MAX_VALUES + 1).containsEntry(LabelledCounters.OTHER, 1800.0);
        assertThat(series.values().stream().mapToDouble(count -> count).sum()).isEqualTo(2000);
    }

    @Test
    void shortLivedPortsLeaveRoomForOneThatDrops() {
        for (int i = 1; i <= 300; i++) {
            run.socket(1000 + i, 30_000 + i).read(READER, 1000 + i, 1).next();
            scrape("socket_dropped_datagrams");
            run.with(new SocketSample(1000 + i, 0, 0, true)).next();
        }
        run.socket(7, 53).with(new SocketSample(7, 0, 9, false)).next();

        assertThat(scrape("socket_dropped_datagrams")).containsEntry("53", 9.0).hasSizeLessThan(60);
    }
}
