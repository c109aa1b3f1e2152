package dev.irqledger.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.List;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DemoAppsTest {
    @Test
    void theSenderSplitsItsCountExactlyByWeightAndIgnoresAClosedPort() throws IOException {
        try (DatagramSocket open = new DatagramSocket(0, InetAddress.getByName("127.0.0.1"))) {
            int closed;
            try (DatagramSocket brief = new DatagramSocket(0, open.getLocalAddress())) {
                closed = brief.getLocalPort();
            }
            String ports = open.getLocalPort() + "," + closed;

            Line sent =
                    new Sender(options("--ports " + ports + " --weights 3,1 --count 400 --rate 1e5 --size 10")).run();

            assertThat(sent.number("to" + open.getLocalPort())).isEqualTo(300);
            assertThat(sent.number("to" + closed)).isEqualTo(100);
            assertThat(sent.number("bytes")).isEqualTo(4000);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--ports 9 --host 192.0.2.1|is not loopback",
                "--ports 9 --host 2001:db8::1|is not loopback",
                "--ports 9 --host localhost|takes an IP address",
                "--ports 70000|from 1 to 65535",
                "--ports 9 --rate NaN|takes a number",
                "--ports 9 --weights 1,2|one for each port",
                "--ports|expected --key value"
            })
    void aWrongSenderIsRefusedBeforeItOpensASocket(String arguments, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Sender(options(arguments)))
                .withMessageContaining(cause);
    }

    @Test
    void burstsKeepTheMeanRateAndTheMeanSizeAndFollowTheSeed() {
        long[] times = times(new Pace(10_000, 50, 1e9, 7));
        long bursts = LongStream.range(1, times.length)
                .filter(i -> times[(int) i] - times[(int) i - 1] > 2)
                .count();

        assertThat(times.length * 1e9 / times[times.length - 1]).isCloseTo(10_000, withinPercentage(5));
        assertThat((double) times.length / bursts).isCloseTo(50, withinPercentage(5));
        assertThat(times).isSorted().isEqualTo(times(new Pace(10_000, 50, 1e9, 7)));
        assertThat(times).isNotEqualTo(times(new Pace(10_000, 50, 1e9, 8)));
    }

    @Test
    void theCruncherAccountsForAllItsTimeAsWorkOrLoss() {
        Line line = new Cruncher(options("--work-ms 20 --seconds 60")).run();

        assertThat(line.number("workNs")).isBetween(20_000_000L, 21_000_000L);
        assertThat(line.number("workNs") + line.number("lostNs")).isLessThanOrEqualTo(line.number("wallNs"));
    }

    @Test
    void aJobThatFillsItsWholePeriodMissesEveryDeadline() {
        Line line = new Cruncher(options("--work-ms 10 --period-ms 10 --seconds 0.05")).run();

        assertThat(line.number("deadlines")).isEqualTo(5);
        assertThat(line.number("missed")).isEqualTo(5);
    }

    @Test
    void latencyPercentilesAreWithinOneBucket() {
        Latencies latencies = new Latencies();
        LongStream.rangeClosed(1, 1000).forEach(us -> latencies.add(us * 1000));

        Line line = latencies.takeInto(new Line("read"));

        assertThat(line.number("p50Ns")).isBetween(500_000L * 15 / 16, 500_000L);
        assertThat(line.number("p99Ns")).isBetween(990_000L * 15 / 16, 990_000L);
        assertThat(latencies.takeInto(new Line("read")).number("maxNs")).isZero();
    }

    @Property(seed = "1")
    void anyNameSurvivesALineAndAnyTextCanBeParsed(@ForAll String name) {
        String written = new Line("reader").with("name", name).toString();

        assertThat(written).hasLineCount(1);
        assertThat(Line.parse(written).orElseThrow().text("name")).isEqualTo(name);
        assertThat(Line.parse(name + " not a field")).isEmpty();
    }

    private static long[] times(Pace pace) {
        return LongStream.generate(() -> pace.next(0)).limit(500_000).toArray();
    }

    private static Options options(String text) {
        return new Options(List.of(text.split(" ")));
    }
}
