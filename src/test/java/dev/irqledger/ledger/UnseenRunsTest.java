package dev.irqledger.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.CpuSample;
import dev.irqledger.trace.Host;
import dev.irqledger.trace.NetSample;
import dev.irqledger.trace.RandomRecording;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.Source;
import dev.irqledger.trace.Work;
import java.util.List;
import org.junit.jupiter.api.Test;

class UnseenRunsTest {
    /** The kernel counts 1,000 runs in each interval. */
    private static List<String> methodAfterSeeing(long... runs) {
        Bookkeeper books = new Bookkeeper();
        books.header(RandomRecording.header(Source.EBPF, Host.Accounting.TICK, new Calibration(0, 0)));
        for (int i = 0; i < runs.length; i++) {
            List<CpuSample> cpus = List.of(new CpuSample(0, 1000, 0, 0, 0, 1000, 0, 0, 0, 0, 0, 0));
            List<Work> work = List.of(new Work(0, Work.IDLE, Work.NO_SOCKET, 1, 0, runs[i], 0, 0, 0));
            books.sample(new Sample(i + 1, 1, 0, 0, 0, NetSample.NONE, cpus, List.of(), List.of(), List.of(), work));
        }
        return books.ledger().method();
    }

    @Test
    void runsThatTheProgramsMissedAreReported() {
        assertThat(methodAfterSeeing(1000, 950, 1000)).anyMatch(sentence -> sentence.startsWith("eBPF missed 2.5% "));
    }

    @Test
    void countsThatWereReadAMomentApartAreNot() {
        assertThat(methodAfterSeeing(700, 900, 1095)).noneMatch(sentence -> sentence.contains("missed"));
    }
}
