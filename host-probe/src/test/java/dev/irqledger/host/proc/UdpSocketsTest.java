package dev.irqledger.host.proc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class UdpSocketsTest {
    private static final Path SELF = Path.of("/proc/self");
    private static final String HEADER = "  sl  local_address rem_address   st tx_queue rx_queue tr tm->when retrnsmt";

    @AutoClose
    private final FakeProc proc = new FakeProc();

    private record Seen(long inode, String address, int port, long queuedBytes, long drops) {}

    static String row(String local, long queuedBytes, long inode, long drops) {
        return " 1553: %s 00000000:0000 07 00000000:%08X 00:00000000 00000000   101        0 %d 2 0000000000000000 %d"
                .formatted(local, queuedBytes, inode, drops);
    }

    private static List<Seen> list(UdpSockets sockets) {
        List<Seen> seen = new ArrayList<>();
        try (sockets) {
            sockets.sample(socket -> seen.add(new Seen(
                    socket.inode(), socket.localAddress(), socket.localPort(), socket.queuedBytes(), socket.drops())));
        }
        return seen;
    }

    @Test
    void readsBothFamiliesAndEachSocketOnce() {
        proc.write(
                "net/udp",
                HEADER,
                row("0100007F:0035", 0x900, 11, 3),
                row("0100007F:0035", 0x900, 11, 3),
                row("00000000:FFFF", 0, 12, -2),
                row("00000000:0001", 0, 0, 0));
        proc.write(
                "net/udp6",
                HEADER,
                row("00000000000000000000000001000000:1F90", 0, 13, 0),
                row("0000000000000000FFFF00000100007F:1F91", 0, 14, 0));

        assertThat(list(new UdpSockets(proc.root(), null)))
                .containsExactly(
                        new Seen(11, "127.0.0.1", 53, 2304, 3),
                        new Seen(12, "0.0.0.0", 65_535, 0, 0xffff_fffeL),
                        new Seen(13, "0:0:0:0:0:0:0:1", 8080, 0, 0),
                        new Seen(14, "127.0.0.1", 8081, 0, 0));
    }

    @Test
    void dropsAreFollowedAcrossAWrapAndNeverGoBack() {
        UdpSocket socket = new UdpSocket();
        socket.drops = 5;

        assertThat(socket.dropsSince(0xffff_fffeL)).isEqualTo(7);
        assertThat(socket.dropsSince(9)).isZero();
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void netlinkAndProcfsAgreeOnARealSocketThatOverflowed() throws IOException {
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            socket.setReceiveBufferSize(4096);
            for (int i = 0; i < 50; i++) {
                socket.send(new DatagramPacket(new byte[500], 500, socket.getLocalSocketAddress()));
            }

            await().pollInSameThread()
                    .untilAsserted(() -> assertThat(list(new UdpSockets(SELF)))
                            .filteredOn(seen -> seen.port == socket.getLocalPort() && seen.drops > 0)
                            .singleElement()
                            .isIn(list(new UdpSockets(SELF, null)))
                            .matches(seen -> seen.queuedBytes >= 500 * (50 - seen.drops)));
        }
    }
}
