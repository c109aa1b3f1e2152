package dev.irqledger.host.proc;

import static dev.irqledger.host.proc.FakeProc.taskStat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProcessFilesTest {
    @AutoClose
    private final FakeProc proc = new FakeProc();

    private final ProcessFiles process = new ProcessFiles(proc.root());

    @AutoClose
    private final ThreadFiles thread = process.thread(7);

    @ParameterizedTest
    @ValueSource(strings = {"reader-1", "C2 CompilerThre", "a) Z 1 (b", "two\nlines", "", "größe"})
    void aThreadsNameMayHoldAnything(String name) {
        proc.write("task/7/stat", taskStat(name, 'S', 12, 34));

        assertThat(thread.sampleStat()).isTrue();
        assertThat(thread)
                .extracting(
                        ThreadFiles::comm,
                        ThreadFiles::userNs,
                        ThreadFiles::systemNs,
                        ThreadFiles::nice,
                        ThreadFiles::startTicks,
                        ThreadFiles::lastCpu,
                        ThreadFiles::realTimePriority,
                        ThreadFiles::policy)
                .containsExactly(name, 120_000_000L, 340_000_000L, -5, 8812L, 3, 50, 1);
    }

    @Test
    void schedulerTimesThatGoBackAreNotCountedTwice() {
        schedstat("1000 200 5");
        schedstat("1600 230 7");
        assertThat(thread)
                .extracting(ThreadFiles::cpuNs, ThreadFiles::waitNs, ThreadFiles::timeslices)
                .containsExactly(600L, 30L, 2L);

        schedstat("1500 220 6");
        assertThat(thread)
                .extracting(ThreadFiles::cpuNs, ThreadFiles::waitNs, ThreadFiles::timeslices)
                .containsOnly(0L);

        schedstat("1700 230 7");
        assertThat(thread.cpuNs()).isEqualTo(100);
    }

    @Test
    void withoutSchedulerStatisticsTimeComesFromTicks() {
        proc.write("task/7/stat", taskStat("a", 'R', 1, 1));
        schedstat("0 0 0");
        proc.write("task/7/stat", taskStat("a", 'R', 3, 2));
        schedstat("0 0 0");

        assertThat(thread.cpuNs()).isEqualTo(30_000_000);
    }

    private void schedstat(String line) {
        proc.write("task/7/schedstat", line);
        assertThat(thread.sample()).isTrue();
    }

    @Test
    void aThreadKnowsItselfByItsInnermostId() {
        proc.write("task/7/stat", taskStat("a", 'S', 0, 0));
        proc.write("task/7/status", "Name:\tNSpid: 99", "NSpid:\t7\t310\t12", "Cpus_allowed_list:\t0-3,8");

        assertThat(thread.sampleStatus()).isTrue();
        assertThat(thread.namespaceTid()).isEqualTo(12);
    }

    @Test
    void listsThreadsInOrderAndOnlySocketsAmongDescriptors() throws IOException {
        proc.write("task/100/stat", "")
                .write("task/20/stat", "")
                .write("task/.DS_Store", "")
                .write("fd/plain", "");
        Files.createSymbolicLink(proc.root().resolve("fd/3"), Path.of("socket:[4026]"));
        Files.createSymbolicLink(proc.root().resolve("fd/4"), Path.of("pipe:[77]"));

        assertThat(process.tids()).containsExactly(20, 100);
        assertThat(process.socketInodes()).containsExactly(4026L);
    }

    @Test
    void aProcessLivesWhileAnyOfItsThreadsDoes() {
        try (ProcessClock clock = new ProcessClock(proc.root())) {
            proc.write("stat", taskStat("java", 'Z', 5, 2));
            clock.sample();
            assertThat(clock.threads()).isEqualTo(21);
            assertThat(clock.totalNs()).isEqualTo(70_000_000);

            proc.write("stat", taskStat("java", 'Z', 5, 2).replace(" -5 21 ", " -5 1 "));
            clock.sample();
            assertThat(clock.threads()).isZero();
        }
    }

    @Test
    void aThreadThatTakesAnEndedOnesIdIsNotMistakenForIt() throws IOException {
        proc.write("task/7/stat", taskStat("first", 'S', 0, 0));
        schedstat("1000 0 1");
        assertThat(thread.sampleStat()).isTrue();

        // As in procfs, the files that are open give nothing more, and the same paths lead to new ones.
        proc.write("task/7/stat", new byte[0]).write("task/7/schedstat", new byte[0]);
        Files.move(proc.root().resolve("task/7"), proc.root().resolve("ended"));
        proc.write("task/7/stat", taskStat("second", 'S', 0, 0))
                .write("task/7/schedstat", "9000 0 1")
                .write("task/7/status", "NSpid:\t7");

        assertThat(thread.sample()).isFalse();
        assertThat(thread.sampleStatus()).isFalse();
        assertThat(thread.cpuNs()).isZero();
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aRealThreadIsReadUntilItEnds() throws Exception {
        ExecutorService other = Executors.newSingleThreadExecutor(task -> new Thread(task, "odd) (name"));
        try (ThreadFiles files = other.submit(ThreadFiles::ofCaller).get()) {
            assertThat(files.sample() && files.sampleStatus()).isTrue();
            assertThat(files.comm()).isEqualTo("odd) (name");

            other.shutdown();
            await().until(() -> !files.sample());
        }
    }
}
