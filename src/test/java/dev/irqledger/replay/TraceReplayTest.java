package dev.irqledger.replay;

import static dev.irqledger.replay.WrittenTrace.CAPACITY;
import static dev.irqledger.replay.WrittenTrace.ENTRY_NS;
import static dev.irqledger.replay.WrittenTrace.HOG;
import static dev.irqledger.replay.WrittenTrace.INTERVAL_NS;
import static dev.irqledger.replay.WrittenTrace.MS;
import static dev.irqledger.replay.WrittenTrace.PACKET_NS;
import static dev.irqledger.replay.WrittenTrace.READER;
import static dev.irqledger.replay.WrittenTrace.US;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.irqledger.input.BadInputException;
import dev.irqledger.scheduling.Priority;
import dev.irqledger.sim.Comparison;
import dev.irqledger.sim.Lineup;
import dev.irqledger.sim.Policy;
import dev.irqledger.sim.Run;
import dev.irqledger.trace.Host;
import dev.irqledger.trace.Source;
import dev.irqledger.trace.ThreadInfo;
import dev.irqledger.trace.Work;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TraceReplayTest {
    private final WrittenTrace trace = new WrittenTrace(Source.EBPF);

    private static Run run(WrittenTrace trace, WhatIf whatIf) {
        TraceReplay replay = trace.replay();
        return replay.plan(whatIf).workload().run(replay.recordedPolicy());
    }

    private Run run(WhatIf whatIf) {
        return run(trace, whatIf);
    }

    @ParameterizedTest
    @EnumSource
    void theRecordedKernelGivesBackTheRecordedChargesAndDrops(Source source) {
        Comparison comparison = new WrittenTrace(source)
                .starved()
                .starved()
                .starved()
                .replay()
                .plan(new WhatIf())
                .compare(Lineup.of(Policy.LINUX, Policy.ISA));
        Comparison.Recorded recorded = comparison.recorded();
        Run linux = comparison.runs().get(0);
        assertThat(linux.offered()).isEqualTo(recorded.offered()).isEqualTo(30_000);
        assertThat(linux.droppedAtSocket()).isCloseTo(recorded.droppedAtSocket(), withinPercentage(3));
        Comparison.RecordedTask hog = recorded.tasks().stream()
                .filter(task -> task.name().equals("hog"))
                .findFirst()
                .orElseThrow();
        assertThat(linux.task("hog").chargedNs()).isCloseTo(hog.chargedNs(), withinPercentage(1));
        assertThat(linux.task("hog").paidNs()).isCloseTo(hog.paidNs(), withinPercentage(6));
        assertThat(linux.task("reader").causedNs()).isCloseTo(30_000 * (ENTRY_NS + PACKET_NS), withinPercentage(1));
        assertThat(comparison.runs().get(1).task("hog").paidNs()).isLessThan(hog.paidNs() / 100);
        assertThat(comparison.assumptions())
                .anyMatch(sentence -> sentence.contains("evenly spaced within each 100.0 ms"));
    }

    @Test
    void aStarvedReaderIsCuredByPriorityOrByAnotherCpu() {
        trace.starved().starved();
        assertThat(run(new WhatIf().priority("reader", Priority.fifo(60))).dropped())
                .isLessThan(1_000);
        assertThat(run(new WhatIf().cpus(String.valueOf(READER), 0)).dropped()).isZero();
        assertThat(run(new WhatIf().interruptCpu(0)).task("hog").paidNs()).isZero();
        assertThat(run(new WhatIf()).dropped()).isGreaterThan(18_000);
    }

    @Test
    void aWaitThatIsStillOpenAtTheEndIsNotTakenForSleep() {
        trace.starved()
                .ran(HOG, INTERVAL_NS, 0, 0)
                .queue(CAPACITY, 1_000)
                .interrupts(HOG, 1_000, 1_000)
                .times(5);
        assertThat(run(new WhatIf().cpus("reader", 0)).dropped()).isZero();
    }

    @Test
    void aReaderStarvedByAnotherProcessIsCuredByPriority() {
        trace.transcriber.thread(new ThreadInfo(READER, 1, "reader", "normal", 0, 19));
        trace.otherProcesses(INTERVAL_NS)
                .ran(READER, 5 * MS, 95 * MS, 1)
                .read(100)
                .queue(CAPACITY, 900);
        trace.interrupts(Work.OTHER_PROCESS, 1_000, 1_000).times(10);
        assertThat(run(new WhatIf()).dropped()).isGreaterThan(7_000);
        assertThat(run(new WhatIf().priority("reader", Priority.fifo(1))).dropped())
                .isZero();
    }

    @Test
    void aStallOverflowsTheRecordedBufferButNotOneThatHoldsIt() {
        trace.steady(3)
                .ran(READER, 3 * MS, 0, 400)
                .read(600)
                .queue(0, 400)
                .interrupts(Work.IDLE, 1_000, 1_000)
                .times(1)
                .steady(3);
        assertThat(run(new WhatIf()).dropped()).isCloseTo(400, withinPercentage(2));
        assertThat(run(new WhatIf().buffer("9000", 1280 * 500)).dropped()).isCloseTo(66, withinPercentage(10));
        assertThat(run(new WhatIf().buffer("*", 1280 * 600)).dropped()).isZero();
    }

    @Test
    void aReaderThatSleepsAfterEachDatagramIsNotCuredByABuffer() {
        trace.steady(1)
                .ran(READER, MS, 0, 200)
                .read(200)
                .queue(CAPACITY, 800)
                .interrupts(Work.IDLE, 1_000, 1_000)
                .times(30);
        assertThat(run(new WhatIf()).delivered()).isCloseTo(7_000, withinPercentage(3));
        assertThat(run(new WhatIf().buffer("*", 1280 * 1_000)).delivered()).isCloseTo(7_000, withinPercentage(3));
    }

    @Test
    void aSafepointShowsInTheLatency() {
        trace.steady(2).paused(10 * MS).steady(1).steady(2);
        assertThat(run(new WhatIf()).latency().maxNs()).isCloseTo(10 * MS, withinPercentage(3));
    }

    @Test
    void theRateScalesExactlyAndTheReadersTimeWithIt() {
        trace.steady(10);
        Run doubled = run(new WhatIf().rateScale(2));
        assertThat(doubled.offered()).isEqualTo(20_000);
        assertThat(doubled.task("reader").ownNs()).isCloseTo(100 * MS, withinPercentage(1));
        assertThat(run(new WhatIf().rateScale(0.0015)).offered()).isEqualTo(15);
        assertThat(run(new WhatIf().perPacket("reader", 188 * US)).delivered()).isCloseTo(4_681, withinPercentage(2));
    }

    @Test
    void aReaderThatPollsIsNotTakenForASlowOne() {
        trace.ran(READER, INTERVAL_NS, 0, 1)
                .read(1_000)
                .interrupts(READER, 1_000, 1_000)
                .times(10);
        Run tripled = run(new WhatIf().rateScale(3));
        assertThat(tripled.dropped()).isZero();
        assertThat(tripled.task("reader").chargedNs()).isCloseTo(1_000 * MS, withinPercentage(1));
    }

    @Test
    void packetsComeInClumpsOfWhatAnInterruptBrought() {
        trace.ran(READER, 5 * MS, 0, 125)
                .read(1_000)
                .interrupts(Work.IDLE, 125, 1_000)
                .times(10);
        assertThat(run(new WhatIf()).interrupts()).isCloseTo(1_250, withinPercentage(1));
    }

    @ParameterizedTest
    @EnumSource
    void onLoopbackTheSenderPaysInTheReplayToo(Source source) {
        var own = new WrittenTrace(source)
                .ran(READER, 5 * MS, 0, 1_000)
                .read(1_000)
                .sent(HOG, 1_000)
                .times(5);
        assertThat(run(own, new WhatIf()).task("hog").paidNs()).isCloseTo(5_000 * PACKET_NS, withinPercentage(1));
        var foreign = new WrittenTrace(source)
                .ran(HOG, 50 * MS, 0, 1)
                .ran(READER, 5 * MS, 0, 1_000)
                .read(1_000);
        Run run = run(foreign.sent(Work.OTHER_PROCESS, 1_000).times(5), new WhatIf());
        assertThat(run.task("hog").paidNs()).isZero();
        assertThat(run.task("(senders in other processes)").paidNs()).isCloseTo(5_000 * PACKET_NS, withinPercentage(1));
    }

    @Test
    void aKernelThatBillsNoInterruptTimeKeepsTheWholeChargeAsOwnWork() {
        var unbilled = new WrittenTrace(Source.EBPF, Host.Accounting.IRQ_TIME, Excerpt.WHOLE);
        unbilled.ran(HOG, 40 * MS, 0, 1)
                .ran(READER, 5 * MS, 0, 500)
                .read(1_000)
                .interrupts(HOG, 1_000, 1_000)
                .times(5);
        assertThat(run(unbilled, new WhatIf()).task("hog").chargedNs()).isEqualTo(200 * MS);
    }

    @Test
    void aPeriodCountsTheDeadlinesThatMoreTrafficWouldCost() {
        trace.ran(HOG, 80 * MS, 0, 10)
                .ran(READER, 5 * MS, 0, 100)
                .read(1_000)
                .interrupts(HOG, 1_000, 1_000)
                .times(10);
        assertThat(run(new WhatIf().period("hog", 10 * MS)).task("hog"))
                .extracting("deadlines", "missed")
                .containsExactly(100L, 0L);
        assertThat(run(new WhatIf().period("hog", 10 * MS).rateScale(4))
                        .task("hog")
                        .missed())
                .isEqualTo(100);
    }

    @Test
    void datagramsFromBeforeTheFirstIntervalComeAtTheMeanRate() {
        var early = new WrittenTrace(Source.PROC).read(2_000).write(1, 0).steady(5);
        Run run = run(early, new WhatIf());
        assertThat(run.offered()).isEqualTo(7_000);
        assertThat(run.durationNs()).isEqualTo(700 * MS);
        assertThat(run.dropped()).isZero();
    }

    @Test
    void anExcerptReplaysAndReportsOnlyItsOwnIntervals() {
        var part = new WrittenTrace(Source.EBPF, Host.Accounting.TICK, new Excerpt(1_000 * MS, 1_300 * MS));
        Plan plan = part.starved().steady(5).starved().replay().plan(new WhatIf());
        assertThat(plan.workload().durationNs()).isEqualTo(300 * MS);
        assertThat(plan.recorded()).extracting("offered", "droppedAtSocket").containsExactly(3_000L, 0L);
        var beyond = new WrittenTrace(Source.EBPF, Host.Accounting.TICK, new Excerpt(1_000 * MS, 2_000 * MS));
        assertThatThrownBy(beyond.steady(2)::replay)
                .hasMessage("t.jsonl: no interval to replay in that part; the trace ends after 200.0 ms");
    }

    @Test
    void aLongTraceIsJoinedIntoFewerStepsAndLosesNothing() {
        trace.ran(READER, 5 * US, 0, 1).read(1).interrupts(Work.IDLE, 1, 1).write(40_001, 10 * MS);
        Plan plan = trace.replay().plan(new WhatIf());
        Run run = plan.workload().run(Policy.LINUX);
        assertThat(run.durationNs()).isEqualTo(400_010 * MS);
        assertThat(run.offered()).isEqualTo(40_001);
        assertThat(plan.assumptions()).anyMatch(sentence -> sentence.contains("--from and --duration"));
    }

    @Test
    void ofVeryManyThreadsTheBusiestAreReplayedEachUnderItsOwnName() {
        for (int tid = 100; tid < 1_400; tid++) {
            trace.transcriber.thread(new ThreadInfo(tid, 1, "worker", "normal", 0, 0));
            trace.ran(tid, tid, 0, 1);
        }
        TraceReplay replay = trace.steady(1).replay();
        assertThat(replay.plan(new WhatIf()).recorded().tasks()).hasSize(Script.MOST_PARTS);
        assertThat(replay.taskName(READER)).contains("reader");
        assertThat(replay.taskName(1_399)).contains("worker/1399");
        assertThat(replay.taskName(100)).isEmpty();
    }

    @Test
    void aWhatIfThatFitsNothingIsAnsweredWithTheChoices() {
        trace.starved();
        assertThatThrownBy(() -> run(new WhatIf().cpus("raeder", 0)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("unknown thread 'raeder'; choose from", "reader", "hog");
        assertThatThrownBy(() -> run(new WhatIf().buffer("53", 1)))
                .hasMessage("unknown socket '53'; choose from 127.0.0.1:9000");
        assertThatThrownBy(() -> run(new WhatIf().cpus("hog", 2))).hasMessageContaining("choose from 0 to 1");
        assertThatThrownBy(() -> run(new WhatIf().rateScale(1e6))).hasMessageContaining("too large to finish");
    }

    @Property(seed = "3", tries = 60)
    void anyTraceReplaysUnderEveryPolicyAndBalances(@ForAll long seed, @ForAll Source source) {
        var random = new Random(seed);
        var any = new WrittenTrace(source);
        for (int i = random.nextInt(6); i >= 0; i--) {
            any.ran(READER, wild(random, 200 * MS), wild(random, 900 * MS), wild(random, 5_000))
                    .read(wild(random, 300));
            any.queue(wild(random, 400), wild(random, 300)).paused(wild(random, 300 * MS));
            if (random.nextBoolean()) {
                any.sent(random.nextBoolean() ? HOG : Work.OTHER_PROCESS, wild(random, 300));
            } else {
                any.ran(HOG, wild(random, 200 * MS), wild(random, 200 * MS), wild(random, 100));
            }
            any.interrupts(random.nextBoolean() ? HOG : Work.IDLE, wild(random, 300), wild(random, 300));
            any.write(1, i == 0 ? INTERVAL_NS : wild(random, INTERVAL_NS));
        }
        Comparison comparison = any.replay().plan(new WhatIf()).compare(Lineup.ALL);
        assertThat(comparison.runs()).allSatisfy(run -> {
            assertThat(run.delivered() + run.dropped() + run.queued()).isEqualTo(run.offered());
            assertThat(run.offered()).isLessThanOrEqualTo(comparison.recorded().offered());
            assertThat(run.tasks())
                    .allMatch(task -> task.chargedNs() >= 0 && task.ownNs() >= 0 && task.ownNs() <= run.durationNs());
        });
    }

    /** Nothing, next to nothing, or anything up to a limit. */
    private static long wild(Random random, long most) {
        return random.nextInt(3) == 0 ? random.nextInt(3) : random.nextLong(most);
    }
}
