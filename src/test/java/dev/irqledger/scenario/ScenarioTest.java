package dev.irqledger.scenario;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.irqledger.input.BadInputException;
import dev.irqledger.input.Input;
import dev.irqledger.paper.PaperMachine;
import dev.irqledger.scheduling.Priority;
import dev.irqledger.sim.Policy;
import dev.irqledger.sim.Run;
import dev.irqledger.sim.Workload;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScenarioTest {
    private static final Path ROOT = Path.of(System.getProperty("irqledger.root"));

    private static String fixture() throws IOException {
        return Files.readString(ROOT.resolve("src/test/resources/compatibility/scenario-1.yaml"));
    }

    private static Scenario read(byte[] bytes) {
        return Scenario.read(Input.of("s.yaml", new ByteArrayInputStream(bytes)));
    }

    private static Scenario read(String text) {
        return read(text.getBytes(UTF_8));
    }

    private static Workload shipped(String name) throws IOException {
        return read(Files.readAllBytes(ROOT.resolve("scenarios").resolve(name))).workload();
    }

    @Test
    void formatOneKeepsItsMeaning() throws IOException {
        Scenario scenario = read(fixture());
        List<Run> runs = scenario.lineup().run(scenario.workload());
        assertThat(runs)
                .extracting(Run::label)
                .containsExactly(
                        "linux-2.6",
                        "linux-4.9",
                        "linux",
                        "linux-irqtime",
                        "threaded",
                        "ia",
                        "isa",
                        "isa/recent",
                        "isa/oracle");
        assertThat(runs).allSatisfy(run -> {
            assertThat(run.durationNs()).isEqualTo(200_000_000);
            assertThat(run.sockets()).extracting(Run.SocketResult::offered).containsExactly(1000L, 1509L);
            assertThat(run.task("réader").priority()).isEqualTo(Priority.roundRobin(20));
            assertThat(run.task("periodic").ownNs()).isEqualTo(40_000_000);
            assertThat(run.task("periodic").deadlines()).isEqualTo(20);
        });
    }

    @Test
    void theShippedPaperScenariosAreThePapersMachine() throws IOException {
        assertThat(shipped("paper-bursty.yaml").run(Policy.IA))
                .isEqualTo(PaperMachine.bursty(31_100, 100_000_000_000L, 1).run(Policy.IA));
        assertThat(shipped("paper-constant.yaml").run(Policy.IA))
                .isEqualTo(PaperMachine.constant(31_100, 110_000_000_000L, 1).run(Policy.IA));
    }

    @Test
    void givesTheSameRunHoweverTheFileWasSavedOrSpelled() throws IOException {
        String text = fixture();
        var packed = new ByteArrayOutputStream();
        try (var gzip = new GZIPOutputStream(packed)) {
            gzip.write(text.getBytes(UTF_16));
        }
        String respelled = text.replace("2us", "2 µs")
                .replace("1m,", "1 MiB,")
                .replace("10k", "10_000/s")
                .replace("version: 1\n", "");
        List<byte[]> variants = List.of(
                ("\ufeff" + text).getBytes(UTF_8),
                ("\ufeff" + text).getBytes(UTF_16LE),
                text.replace("\n", "\r\n\r\n").getBytes(UTF_8),
                packed.toByteArray(),
                respelled.getBytes(UTF_8));
        Run expected = read(text).workload().run(Policy.ISA);
        assertThat(variants)
                .allSatisfy(bytes ->
                        assertThat(read(bytes).workload().run(Policy.ISA)).isEqualTo(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            hz: 1000       | hertz: 1000           | :10: unknown key 'hertz'; choose from cpus, hz, timeslice, budget, gain, throttle
            timeslice: 3ms | timeslice: 3          | :11: timeslice: '3' is not a time; write a number and one of ns, us, ms, s, m, h
            threaded,      | threads,              | :5: policies: unknown policy 'threads'; choose from linux-2.6, linux-4.9, linux,
            rate: 5000     | rate: '5,000'         | :34: rate: '5,000' is not a rate in packets a second; write it as 31100
            rr:20          | rr:100                | :27: priority: a real-time priority runs from 1 to 99
            to: café       | to: cafe              | :33: unknown socket 'cafe'; choose from café, second
            cpus: 0        | cpus: 2               | :28: there is no CPU 2; choose from 0 to 1
            name: eth1     | name: eth0            | :20: there is already a device named 'eth0'
            seed: 7        | duration: 1s          | :4: duration is given twice
            seed: 7        | seed:                 | :4: seed has no value
            seed: 7        | seed: a: b            | :4: not valid YAML: mapping values are not allowed here
            pattern: bursty| pattern: poisson      | :35: burst applies only with pattern: bursty
            peak: 100k     | peak: 1k              | :35: peak is the rate within a burst
            , sleep: 5ms   | ""                    | :29: work needs a period or a sleep
            gain: 0.25     | gain: 1               | :13: gain must lie between 0 and 1
            """)
    void namesTheLineAndTheRemedy(String good, String bad, String message) throws IOException {
        String text = fixture().replace(good, bad);
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("s.yaml" + message);
    }

    @Test
    void refusesANewerFormatByNameBeforeItsUnknownKeys() {
        assertThatThrownBy(() -> read("numa: 2\nversion: 2\n"))
                .hasMessageStartingWith("s.yaml:2: scenario format 2 is newer than format 1");
    }

    @Test
    void refusesWhatIsTooLargeWithoutRunningIt() {
        String flood = "duration: %s\nsockets: [{name: s, buffer: 1.9g, datagram: 1}, {name: z, buffer: 1g}]\n"
                + "tasks: {name: t, reads: s}\ntraffic: {to: s, rate: 10M}";
        assertThatThrownBy(() -> read(flood.formatted("1h"))).hasMessageStartingWith("s.yaml:1: too large to finish");
        assertThatThrownBy(() -> read(flood.formatted("1s"))).hasMessageContaining("packets in all");
        assertThatThrownBy(() -> read("duration: 24h\ntasks: {name: t, work: 1ns, period: 2ns}"))
                .hasMessageContaining("too large to finish");
        assertThatThrownBy(() -> read("#".repeat(ScenarioLimits.CHARACTERS + 1)))
                .hasMessageContaining("over the limit of 262144 characters");
        assertThatThrownBy(() -> read("[".repeat(10_000)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("Nesting Depth");
    }

    @Property(seed = "8", tries = 600)
    void aMangledScenarioIsRefusedClearlyOrRunsAndBalances(@ForAll long seed) throws IOException {
        var random = new Random(seed);
        var text = new StringBuilder(fixture().replace("200ms", "9ms"));
        String[] scraps = {
            "", "0", "9", "-", ":", "[", "}", "&a ", "*a", "!!x ", "\"\\U", "\t", "\n", ".", "k", "? ", "\0", "---\n"
        };
        for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
            int at = random.nextInt(text.length());
            text.replace(at, at + random.nextInt(3), scraps[random.nextInt(scraps.length)]);
        }
        try {
            Workload workload = read(text.toString()).workload();
            if (workload.expectedEvents() < 1e5) {
                Run run = workload.run(Policy.values()[random.nextInt(Policy.values().length)]);
                assertThat(run.delivered() + run.dropped() + run.queued()).isEqualTo(run.offered());
            }
        } catch (BadInputException e) {
            assertThat(e).hasMessageStartingWith("s.yaml:");
        }
    }
}
