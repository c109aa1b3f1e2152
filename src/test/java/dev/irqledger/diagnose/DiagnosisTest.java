package dev.irqledger.diagnose;

import static dev.irqledger.diagnose.Finding.Kind.BURST_OVERFLOW;
import static dev.irqledger.diagnose.Finding.Kind.IRQ_CONCENTRATION;
import static dev.irqledger.diagnose.Finding.Kind.LOST_BEFORE_SOCKET;
import static dev.irqledger.diagnose.Finding.Kind.MISCHARGED_THREAD;
import static dev.irqledger.diagnose.Finding.Kind.READER_PAUSED;
import static dev.irqledger.diagnose.Finding.Kind.READER_STARVED;
import static dev.irqledger.diagnose.Finding.Kind.SLOW_READER;
import static dev.irqledger.diagnose.WrittenRun.INODE;
import static dev.irqledger.diagnose.WrittenRun.MS;
import static dev.irqledger.diagnose.WrittenRun.READER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.report.DiagnosisText;
import dev.irqledger.report.FindingsCsv;
import dev.irqledger.report.LedgerJson;
import dev.irqledger.trace.Host;
import dev.irqledger.trace.SocketSample;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The borders between findings, which a real kernel does not hit at will. Each finding has a system test too. */
class DiagnosisTest {
    private final Diagnostician doctor = new Diagnostician(null, interval -> {});
    private final WrittenRun run = new WrittenRun(doctor);

    private List<Finding.Kind> kinds() {
        return doctor.diagnosis().findings().stream().map(Finding::id).toList();
    }

    private Finding worst() {
        return doctor.diagnosis().findings().get(0);
    }

    private void calm(int intervals) {
        run.times(intervals, r -> r.traffic(200, 1000).ran(READER, MS, 0));
    }

    @Test
    void aRecordingWithNoTrafficIsNotCalledHealthy() {
        run.times(5, r -> {});

        assertThat(doctor.diagnosis().healthy()).isFalse();
        assertThat(doctor.diagnosis().verdict()).startsWith("Nothing to judge");
    }

    @Test
    void aPauseThatIsReportedAfterItsDropsStillExplainsThem() {
        calm(5);
        run.times(6, r -> r.traffic(200, 0)).paused(600 * MS);
        calm(5);

        assertThat(kinds()).containsExactly(READER_PAUSED);
        assertThat(worst().impact().lostDatagrams()).isEqualTo(1100);
    }

    @Test
    void aShortPauseIsNotBlamedForALargeBurst() {
        calm(5);
        run.burst(5000).paused(2 * MS).ran(READER, MS, 3 * MS).next();
        calm(5);

        assertThat(kinds()).containsExactly(BURST_OVERFLOW);
    }

    @Test
    void aWaitThatIsReportedAfterItsDropsNamesTheRival() {
        run.realTimeThread(11, "hog", 50);
        calm(5);
        run.times(6, r -> r.traffic(200, 0).ran(11, 100 * MS, 0))
                .traffic(200, 1000)
                .ran(READER, MS, 600 * MS)
                .next();

        assertThat(kinds()).containsExactly(READER_STARVED);
        assertThat(worst().evidence()).contains("where hog ran with real-time priority 50");
        assertThat(worst().advice()).contains("chrt -f -p 51 " + READER);
        assertThat(worst().prediction().before()).isBetween(550L, 2200L);
        assertThat(worst().prediction().after()).isZero();
    }

    @Test
    void aReaderThatIsStarvedBeforeItsFirstReadIsNotSlow() {
        run.thread(11, "hog");
        run.times(7, r -> r.traffic(3000, 0).ran(11, 100 * MS, 0));
        run.traffic(3000, 0).ran(READER, 6 * MS, 780 * MS).next();
        run.times(8, r -> r.traffic(3000, 2).ran(11, 99 * MS, 0).ran(READER, MS, 99 * MS));

        assertThat(kinds()).containsExactly(READER_STARVED);
        assertThat(worst().figures()).containsEntry("waitNs", (780 + 8 * 99) * MS);
    }

    @Test
    void aReaderThatIsStillWaitingIsStarvedUntilThatOutlastsBelief() {
        calm(5);
        run.times(7, r -> r.traffic(200, 0))
                .traffic(200, 10)
                .ran(READER, MS, 790 * MS)
                .next();
        run.times(10, r -> r.traffic(200, 0));
        assertThat(kinds()).containsExactly(READER_STARVED);

        run.times(50, r -> r.traffic(200, 0));
        assertThat(kinds()).containsExactly(SLOW_READER);
    }

    @Test
    void aWaitForAnotherProcessBlamesNoThreadAndPredictsNothing() {
        run.thread(11, "bystander");
        calm(5);
        run.times(20, r -> r.traffic(1000, 100).ran(11, 15 * MS, 0).ran(READER, MS, 99 * MS));

        assertThat(kinds()).containsExactly(READER_STARVED);
        assertThat(worst().evidence()).contains("look at other processes").doesNotContain("bystander");
        assertThat(worst().prediction()).isNull();
    }

    @Test
    void aReaderThatAWholeCpuWouldNotSaveIsSlowThoughItWaits() {
        run.times(30, r -> r.traffic(1000, 50).ran(READER, 20 * MS, 80 * MS));

        assertThat(kinds()).containsExactly(SLOW_READER);
        assertThat(worst().figures()).containsEntry("arrivalPps", 10_000L).containsEntry("drainPps", 500L);
    }

    @Test
    void aSlowReaderThatUsesNoCpuIsToldToStopBlocking() {
        run.times(30, r -> r.traffic(1000, 50).ran(READER, MS, 0));

        assertThat(worst().advice()).contains("Move the blocking calls");
    }

    @Test
    void aSocketThatIsNeverReadIsNotOfferedALargerBuffer() {
        run.times(10, r -> r.traffic(200, 0));

        assertThat(kinds()).containsExactly(SLOW_READER);
        assertThat(worst().title()).contains("was not reading it");
    }

    @Test
    void burstsWhoseMeanIsAboveTheReadersPaceAreASlowReader() {
        // 100 datagrams take 20 ms, so it could read 5,000 a second; 10,000 come.
        run.times(40, r -> r.burst(1000).ran(READER, 20 * MS, 0));

        assertThat(kinds()).containsExactly(SLOW_READER);
    }

    @Test
    void aReaderThatPollsIsNotSlowForUsingAllItsCpu() {
        run.times(40, r -> r.burst(1000).ran(READER, 100 * MS, 0));

        assertThat(kinds()).containsExactly(BURST_OVERFLOW);
    }

    @Test
    void burstsThatAreFarApartNeedRoomForOneNotForAll() {
        for (int i = 0; i < 10; i++) {
            run.burst(1000).ran(READER, MS, 0).next();
            calm(10);
        }

        assertThat(2 * worst().figures().get("neededRcvbufBytes") / 1280).isBetween(1000L, 1500L);
        assertThat(worst().advice()).contains("net.core.rmem_max=");
    }

    @Test
    void dropsFromBeforeTheFirstSampleSizeTheBufferOnlyIfThereAreNoOthers() {
        run.burst(9000).beforehand();
        calm(10);
        assertThat(worst().evidence()).contains("For the 8,900 dropped before the first sample");
        assertThat(2 * worst().figures().get("neededRcvbufBytes") / 1280).isGreaterThan(9000);

        run.burst(1000).ran(READER, MS, 0).next();
        calm(10);
        assertThat(2 * worst().figures().get("neededRcvbufBytes") / 1280).isBetween(1000L, 1500L);
    }

    @Test
    void theWorstStretchOfALongRecordingIsTheOneReplayed() {
        calm(3000);
        run.times(6, r -> r.traffic(200, 0)).paused(600 * MS);
        calm(3000);

        assertThat(worst().prediction().text()).startsWith("Predicted").contains("10.00 s from 300.0 s");
        assertThat(worst().prediction().before()).isBetween(900L, 1300L);
        assertThat(worst().prediction().after()).isZero();
    }

    @Test
    void aFullBacklogIsOneFindingThoughTheDeviceCountsItToo() {
        run.times(3, r -> r.interrupts(0, 100, 40).device(140, 40));

        assertThat(kinds()).containsExactly(LOST_BEFORE_SOCKET);
        assertThat(worst().figures()).containsEntry("backlogDrops", 120L);
        assertThat(worst().advice()).contains("netdev_max_backlog");
    }

    @Test
    void strayFramesAndAnotherNamespacesBacklogAreNoLoss() {
        run.times(3, r -> r.interrupts(0, 100, 40));
        assertThat(kinds()).isEmpty();

        Diagnostician other = new Diagnostician(null, interval -> {});
        new WrittenRun(other).times(100, r -> r.times(4, idle -> {}).device(1, 1));
        assertThat(other.diagnosis().findings()).isEmpty();
    }

    @Test
    void interruptsAreConcentratedOnlyIfTheOtherCpusTakeNoShare() {
        run.times(10, r -> r.traffic(8000, 8000).interrupts(1, 4000, 0).interrupts(2, 4000, 0));
        assertThat(kinds()).isEmpty();

        run.times(10, r -> r.traffic(8000, 8000).interrupts(1, 7900, 0).interrupts(2, 100, 0));
        assertThat(kinds()).containsExactly(IRQ_CONCENTRATION);
    }

    @Test
    void aPortThatIsClosedAndOpenedAgainIsNoGroup() {
        calm(20);
        run.socket(501, 9000).times(2, r -> r.read(READER, 501, 1000));
        run.with(new SocketSample(INODE, 0, 0, true)).times(20, r -> r.read(READER, 501, 1000));

        assertThat(kinds()).isEmpty();
    }

    @Test
    void whereTheKernelBillsNobodyAMischargeIsCalledDelay() {
        Diagnostician fedora = new Diagnostician(null, interval -> {});
        new WrittenRun(fedora, Host.Accounting.IRQ_TIME)
                .thread(11, "hog")
                .times(10, r -> r.traffic(1900, 1900).interrupts(0, 1900, 0).ran(11, 100 * MS, 0));

        assertThat(fedora.diagnosis().findings()).singleElement().satisfies(finding -> {
            assertThat(finding.id()).isEqualTo(MISCHARGED_THREAD);
            assertThat(finding.evidence()).contains("delay").doesNotContain("Linux charged");
        });
    }

    @Test
    void manySocketsWithOneFaultShowTheWorstThreeAndCountTheRest() {
        for (int i = 1; i <= 50; i++) {
            run.socket(1000 + i, 20_000 + i)
                    .with(new SocketSample(1000 + i, 0, i, true))
                    .next();
        }

        assertThat(doctor.diagnosis().findings())
                .extracting(finding -> finding.impact().lostDatagrams())
                .containsExactly(50L, 49L, 48L);
        assertThat(doctor.diagnosis().verdict()).endsWith("There are 49 more findings.");
    }

    @Test
    void aReadersNameStaysTextInEveryFormat() {
        run.thread(READER, "=cmd()\033[2J\n\u202e").times(30, r -> r.traffic(1000, 50));
        Diagnosis diagnosis = doctor.diagnosis();

        assertThat(List.of(DiagnosisText.findings(diagnosis), FindingsCsv.of(diagnosis), LedgerJson.of(diagnosis)))
                .allSatisfy(text -> assertThat(text).contains("=cmd()").doesNotContain("\033", "\u202e"));
        assertThat(FindingsCsv.of(diagnosis)).hasLineCount(2).doesNotContain(",=", ",\"=");
    }

    @Property(tries = 150, seed = "1")
    void anyDropIsExplainedAndAskingMidwayChangesNothing(@ForAll long seed) {
        Diagnostician asked = Diagnostician.live(interval -> {});
        Diagnostician unasked = Diagnostician.live(interval -> {});
        writeAtRandom(asked, seed, asked::diagnosis);
        writeAtRandom(unasked, seed, () -> {});
        Diagnosis diagnosis = asked.diagnosis();

        long dropped = diagnosis.ledger().sockets().get(0).dropped();
        long explained = diagnosis.findings().stream()
                .mapToLong(finding -> finding.impact().lostDatagrams())
                .sum();
        // Up to three causes may be left out, each for having under a twentieth of the drops.
        assertThat(explained).isBetween(dropped * 85 / 100, dropped);
        assertThat(DiagnosisText.findings(diagnosis))
                .doesNotContain("NaN", "Infinity")
                .doesNotContainPattern(" -\\d");
        assertThat(diagnosis.findings()).isEqualTo(unasked.diagnosis().findings());
    }

    private static void writeAtRandom(Diagnostician listener, long seed, Runnable between) {
        Random dice = new Random(seed);
        WrittenRun random = new WrittenRun(listener);
        for (int phase = 0; phase < 8; phase++) {
            long arrivals = dice.nextInt(3) * dice.nextInt(1000);
            long readable = dice.nextInt(3) * dice.nextInt(1500);
            long waitNs = dice.nextInt(2) * dice.nextInt(90) * MS;
            long pauseNs = dice.nextInt(2) * dice.nextInt(90) * MS;
            random.times(
                    dice.nextInt(30),
                    r -> r.traffic(arrivals, readable)
                            .ran(READER, 10 * MS, waitNs)
                            .paused(pauseNs));
            between.run();
        }
    }
}
