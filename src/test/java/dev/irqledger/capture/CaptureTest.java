package dev.irqledger.capture;

import static dev.irqledger.capture.CaptureFiles.RAW_IP;
import static dev.irqledger.capture.CaptureFiles.datagram;
import static dev.irqledger.capture.CaptureFiles.hex;
import static dev.irqledger.capture.CaptureFiles.ipv4;
import static dev.irqledger.capture.CaptureFiles.ipv6;
import static dev.irqledger.capture.CaptureFiles.join;
import static dev.irqledger.capture.CaptureFiles.pcap;
import static dev.irqledger.capture.CaptureFiles.pcapng;
import static dev.irqledger.capture.CaptureFiles.udp;
import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.irqledger.capture.CaptureFiles.Packet;
import dev.irqledger.input.BadInputException;
import dev.irqledger.input.Input;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CaptureTest {
    private static final List<Packet> THREE =
            List.of(datagram(1_000, 53, 10), datagram(2_000, 53, 10), datagram(3_000, 53, 10));

    private final List<String> warnings = new ArrayList<>();

    private Capture read(byte[] file) {
        return Capture.read(Input.of("c.pcap", new ByteArrayInputStream(file)), port -> true, warnings::add);
    }

    private Capture read(int linkType, byte[]... frames) {
        return read(pcap(
                LITTLE_ENDIAN,
                1,
                linkType,
                Stream.of(frames).map(frame -> new Packet(0, frame)).toList()));
    }

    private static List<Long> times(Capture capture) {
        PortArrivals port = capture.ports().get(0);
        return LongStream.generate(port.times()).limit(port.count()).boxed().toList();
    }

    @ParameterizedTest
    @CsvSource({
        "1,   000000000000 000000000000 %s",
        "1,   000000000000 000000000000 88a8 0001 8100 0002 %s",
        "113, 0000 0001 0006 0000000000000000 %s",
        "276, %s 0000 00000001 0001 00 06 0000000000000000",
        "0,   02000000",
        "101, ''"
    })
    void findsIpv4AndIpv6BehindEachLinkHeader(int linkType, String header) {
        Capture capture = read(
                linkType,
                join(hex(header.formatted("0800")), ipv4(17, 0, udp(53, 100))),
                join(hex(header.formatted("86dd")), ipv6(17, udp(65_535, 0))));
        assertThat(capture.ports())
                .extracting(PortArrivals::port, PortArrivals::count, PortArrivals::meanPayloadBytes)
                .containsExactly(tuple(53, 1L, 100), tuple(65_535, 1L, 0));
    }

    @Test
    void countsAFragmentedDatagramOnceAtItsFullSizeAndLeavesOutOtherProtocols() {
        byte[] start = Arrays.copyOf(udp(53, 3000), 1480);
        Capture capture = read(
                RAW_IP,
                ipv4(17, 0x2000, start),
                ipv4(17, 185, udp(53, 1)),
                ipv6(0, join(hex("2c00 000000000000"), hex("1100 0001 00000001"), start)),
                ipv6(44, join(hex("1100 05c8 00000001"), udp(53, 1))),
                ipv4(6, 0, udp(53, 1)));
        assertThat(capture.ports())
                .extracting(PortArrivals::count, PortArrivals::meanPayloadBytes)
                .containsExactly(tuple(2L, 3000));
        assertThat(capture.notes()).singleElement().asString().endsWith(": 3.");
    }

    @Property(seed = "8", tries = 100)
    void everyFormatAndByteOrderKeepsEveryTime(
            @ForAll @Size(min = 1, max = 200) List<@LongRange(max = 4_000_000_000_000_000L) Long> micros) {
        List<Long> times = micros.stream().map(us -> us * 1_000).sorted().toList();
        List<Packet> packets =
                times.stream().map(ns -> datagram(ns, 53, (int) (ns % 7))).toList();
        for (var order : List.of(BIG_ENDIAN, LITTLE_ENDIAN)) {
            assertThat(times(read(pcap(order, 1, RAW_IP, packets)))).isEqualTo(times);
            assertThat(times(read(pcap(order, 1_000, RAW_IP, packets)))).isEqualTo(times);
            assertThat(times(read(pcapng(order, RAW_IP, packets)))).isEqualTo(times);
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void readsSectionsOfBothByteOrdersAndPacketsWithNoTime() {
        byte[] frame = datagram(0, 53, 0).bytes();
        byte[] simple =
                CaptureFiles.block(LITTLE_ENDIAN, 3, join(CaptureFiles.ints(LITTLE_ENDIAN, frame.length), frame));
        Capture capture = read(join(
                pcapng(BIG_ENDIAN, RAW_IP, THREE.subList(0, 2)),
                pcapng(LITTLE_ENDIAN, RAW_IP, THREE.subList(2, 3)),
                simple));
        assertThat(times(capture)).containsExactly(1_000L, 2_000L, 3_000L, 3_000L);
    }

    @Test
    void aClockThatStepsBackIsNoted() {
        Capture capture = read(pcap(BIG_ENDIAN, 1, RAW_IP, List.of(THREE.get(1), THREE.get(0), THREE.get(2))));
        assertThat(times(capture)).containsExactly(2_000L, 2_000L, 3_000L);
        assertThat(capture.notes()).singleElement().asString().contains("stamped earlier");
    }

    @Test
    void aTruncatedCaptureIsUsedUpToTheCut() {
        for (byte[] file : List.of(pcap(LITTLE_ENDIAN, 1, RAW_IP, THREE), pcapng(LITTLE_ENDIAN, RAW_IP, THREE))) {
            assertThat(times(read(Arrays.copyOf(file, file.length - 12)))).containsExactly(1_000L, 2_000L);
        }
        assertThat(warnings)
                .hasSize(2)
                .allMatch(warning -> warning.startsWith("c.pcap: the capture is cut short after 2 packets"));
    }

    @Test
    void namesWhatItCannotUse() {
        assertThatThrownBy(() -> read(127, new byte[60])).hasMessageContainingAll("no UDP datagram", "link type 127");
        byte[] huge = join(pcap(BIG_ENDIAN, 1, RAW_IP, THREE), CaptureFiles.ints(BIG_ENDIAN, 0, 0, -1, -1));
        assertThatThrownBy(() -> read(huge)).hasMessageContainingAll("damaged capture near byte", "over the limit");
    }

    @Property(seed = "8", tries = 2000)
    void aMangledCaptureIsReadOrRefusedClearly(@ForAll long seed) {
        var random = new Random(seed);
        byte[] frame = join(new byte[12], hex("8100 0001 86dd"), ipv6(60, join(hex("1100 000000000000"), udp(53, 4))));
        List<Packet> packets =
                List.of(new Packet(1, frame), new Packet(2, Arrays.copyOf(frame, random.nextInt(frame.length))));
        byte[] file = random.nextBoolean() ? pcap(BIG_ENDIAN, 1, 1, packets) : pcapng(LITTLE_ENDIAN, 1, packets);
        random.ints(1 + random.nextInt(4), 4, file.length).forEach(at -> file[at] = (byte) random.nextInt(256));
        try {
            Capture capture = read(file);
            assertThat(times(capture)).isSorted().hasSizeBetween(1, 2);
            assertThat(capture.spanNs()).isNotNegative();
        } catch (BadInputException e) {
            assertThat(e).hasMessageStartingWith("c.pcap: ");
        }
    }

    @ParameterizedTest
    @CsvSource({"sip_rtp.pcap, 507", "sipp_sll.pcap, 30", "test001.pcapng, 4"})
    void countsThePublicSamples(String name, long datagrams) throws IOException {
        String folder = System.getenv("IRQLEDGER_SAMPLES");
        assumeTrue(folder != null, "IRQLEDGER_SAMPLES names no folder of public samples");
        Capture capture = read(Files.readAllBytes(Path.of(folder, "captures", name)));
        assertThat(capture.ports().stream().mapToLong(PortArrivals::count).sum())
                .isEqualTo(datagrams);
    }
}
