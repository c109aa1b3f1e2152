package dev.irqledger.host.proc;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class NetCountersTest {
    private static final String DEVICE_HEADER = """
            Inter-|   Receive                                                |  Transmit
             face |bytes    packets errs drop fifo frame compressed multicast|bytes    packets errs drop fifo""";

    @AutoClose
    private final FakeProc proc = new FakeProc();

    @AutoClose
    private final NetCounters net = new NetCounters(proc.root());

    @Test
    void addsIpv4AndIpv6AndFindsColumnsByName() {
        for (int n = 1; n <= 2; n++) {
            proc.write(
                    "net/snmp",
                    "Ip: Forwarding InHdrErrors InDiscards ReasmFails",
                    "Ip: 1 %d %d %d".formatted(n, 2 * n, 4 * n),
                    "Tcp: MaxConn InSegs",
                    "Tcp: -1 " + 40 * n,
                    "Udp: InDatagrams NoPorts Novel InErrors OutDatagrams RcvbufErrors",
                    "Udp: %d %d 0 %d %d %d".formatted(100 * n, 3 * n, 6 * n, 50 * n, 5 * n),
                    "UdpLite: InDatagrams NoPorts",
                    "UdpLite: %d %d".formatted(999 * n, 999 * n));
            proc.write(
                    "net/snmp6",
                    "Udp6InDatagrams   \t" + 1000 * n,
                    "UdpLite6InDatagrams \t" + 999 * n,
                    "Ip6InDiscards \t" + 8 * n);
            net.sample();
        }

        assertThat(net)
                .extracting(
                        NetCounters::udpInDatagrams,
                        NetCounters::udpNoPorts,
                        NetCounters::udpInErrors,
                        NetCounters::udpOutDatagrams,
                        NetCounters::udpRcvbufErrors,
                        NetCounters::tcpInSegments,
                        NetCounters::ipDiscards)
                .containsExactly(1100L, 3L, 6L, 50L, 5L, 40L, 15L);
    }

    @Test
    void loopbackIsCountedApartEvenWhereBytesTouchTheColon() {
        devices("    lo: 10 10 0 0 0 0", "  eth0:4000000000 4294967290 0 1 1 0", "  lowan: 1 1 0 0 0 0");
        devices("    lo: 99 17 0 0 0 0", "  eth0:4000009999 4 0 3 4 0", "  lowan: 1 2 0 0 0 0");

        assertThat(net)
                .extracting(
                        NetCounters::loopbackPackets,
                        NetCounters::devicePackets,
                        NetCounters::deviceDropped,
                        NetCounters::deviceFifoErrors)
                .containsExactly(7L, 11L, 2L, 3L);
    }

    @Test
    void aDeviceMayVanishAppearOrStartAgainFromZero() {
        devices("veth1: 0 9000 0 0 0", " eth0: 0 10 0 0 0");
        devices(" eth0: 0 15 0 0 0");
        assertThat(net.devicePackets()).isEqualTo(5);

        devices(" eth0: 0 15 0 0 0", "veth2: 0 70000 0 0 0");
        assertThat(net.devicePackets()).isZero();

        devices(" eth0: 0 2 0 0 0", "veth2: 0 70001 0 0 0");
        assertThat(net.devicePackets()).isOne();
    }

    private void devices(String... rows) {
        proc.write("net/dev", DEVICE_HEADER, String.join("\n", rows));
        net.sample();
    }
}
