package dev.irqledger.html;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.trace.NetSample;
import dev.irqledger.trace.Reads;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.SocketInfo;
import dev.irqledger.trace.Source;
import dev.irqledger.trace.ThreadInfo;
import dev.irqledger.trace.TraceLimits;
import dev.irqledger.trace.Work;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReportPageTest {
    private final MadeUpRecording recording = new MadeUpRecording(Source.EBPF, 10_000);

    @Test
    void showsBothChargesAndWhoPaid() {
        for (int i = 0; i < 100; i++) {
            recording.interval(10, 0, 0, 0);
        }

        assertThat(words(recording.page()))
                .contains("10.00 s from 2026-01-31 09:15:00 UTC")
                .contains("bystander tid 2, fifo 50 overcharged by 100.0 ms, 25% of")
                .contains("Linux 400.0 ms corrected 300.0 ms")
                .contains("undercharged by 100.0 ms Linux 50.0 ms corrected 150.0 ms")
                .contains("bystander paid for reader on CPU 1 100.0 ms")
                .doesNotContain("≈");
    }

    @Test
    void busyReadersAndIdleTimeDoNotCrowdOutAThreadThatPaid() {
        List<Reads> reads = new ArrayList<>();
        List<Work> work = new ArrayList<>(List.of(new Work(1, 2, 10, 100_000, 0, 1, 1, 1, 0)));
        for (int id = 10; id < 30; id++) {
            reads.add(new Reads(id, id, 10, 0, 0));
            work.add(new Work(0, Work.IDLE, id, 2_000_000, 0, 1, 1, 10, 0));
        }
        long ns = MadeUpRecording.INTERVAL_NS;
        recording.listener.sample(
                new Sample(ns, ns, 0, 0, 0, NetSample.NONE, List.of(), List.of(), List.of(), reads, work));

        assertThat(words(recording.page()))
                .contains("bystander tid 2, fifo 50", "bystander paid for tid 10 on CPU 1", "Pairs left out: 11,");
    }

    @Test
    void marksAnEstimateAsOne() {
        MadeUpRecording estimated = new MadeUpRecording(Source.PROC, 0);
        estimated.interval(10, 0, 2048, 0);

        assertThat(estimated.page()).contains("receive work estimated (≈)", "arrivals and receive work estimated");
    }

    @Test
    void aQueueIsInKibWhereItsBufferIsUnknown() {
        MadeUpRecording unknown = new MadeUpRecording(Source.EBPF, 0);
        unknown.interval(10, 0, 2048, 0);
        recording.interval(10, 0, 2048, 0);

        assertThat(unknown.page()).contains("KiB", "[2,2]").doesNotContain("% of buffer");
        assertThat(recording.page()).contains("% of buffer", "[20.48,20.48]");
    }

    @Test
    void aMissingStretchIsAGapAndNotALine() {
        recording.interval(1, 0, 0, 0);
        recording.timeNs += 5_000_000_000L;
        recording.interval(3, 0, 0, 0);

        assertThat(recording.page()).contains("[0.0,0.1,5.1,5.2]", "[10,null,30,30]");
    }

    @Test
    void aRecordingWithNoIntervalStillHasAPage() {
        assertThat(words(recording.page()))
                .contains("Nothing to judge", "No thread paid")
                .doesNotContain("Timeline", "NaN");
    }

    @Test
    void namesAreNeitherMarkupNorAbleToReverseTheirLine() {
        recording.listener.thread(new ThreadInfo(2, 0, "\"'><b>\u202e\u001b", "normal", 0, 0));
        recording.interval(10, 0, 0, 0);

        assertThat(recording.page()).contains("&quot;&#x27;&gt;&lt;b&gt;??").doesNotContain("<b>", "\u202e", "\u001b");
    }

    @Test
    void staysUnderFiveMegabytesWithAFullTimelineAndHundredsOfTheLongestNames() {
        String name = "\"".repeat(TraceLimits.NAME_CHARS);
        for (int id = 1; id <= 600; id++) {
            recording.listener.thread(new ThreadInfo(id, 0, name, "normal", 0, 0));
            recording.listener.socket(new SocketInfo(id, name, 1, true, 1 << 20, 0));
        }
        for (int i = 0; i < History.MOST_STEPS; i++) {
            recording.interval(1_000_000 + i, 100_000 + i, i, 1_234_567);
        }

        assertThat(recording.page()).hasSizeLessThan(5_000_000).contains("--format json has all 600");
    }

    private static String words(String page) {
        return page.substring(page.indexOf("<body>"), page.indexOf("<script>"))
                .replaceAll("<[^>]*>", " ")
                .replaceAll(" +", " ");
    }
}
