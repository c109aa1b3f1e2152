package dev.irqledger.host.proc;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** What a process's network namespace counted between the last two calls of {@link #sample()}, IPv4 and IPv6 together. */
public final class NetCounters implements AutoCloseable {
    private static final int UDP_IN = 0;
    private static final int UDP_OUT = 1;
    private static final int NO_PORTS = 2;
    private static final int IN_ERRORS = 3;
    private static final int RCVBUF_ERRORS = 4;
    private static final int TCP_IN = 5;
    private static final int IP_DISCARDS = 6;
    private static final int LOOPBACK_PACKETS = 7;
    private static final int DEVICE_PACKETS = 8;
    private static final int DEVICE_DROPPED = 9;
    private static final int DEVICE_FIFO = 10;

    /** A counter as {@code snmp} names it ("Udp:", "NoPorts") and as {@code snmp6} does ("Udp6NoPorts"). */
    private record Source(String section, String name, String name6, int field) {
        Source(String protocol, String name, int field) {
            this(protocol + ":", name, protocol + "6" + name, field);
        }
    }

    private static final Source[] SOURCES = {
        new Source("Ip", "InHdrErrors", IP_DISCARDS),
        new Source("Ip", "InDiscards", IP_DISCARDS),
        new Source("Ip", "ReasmFails", IP_DISCARDS),
        new Source("Tcp", "InSegs", TCP_IN),
        new Source("Udp", "InDatagrams", UDP_IN),
        new Source("Udp", "NoPorts", NO_PORTS),
        new Source("Udp", "InErrors", IN_ERRORS),
        new Source("Udp", "OutDatagrams", UDP_OUT),
        new Source("Udp", "RcvbufErrors", RCVBUF_ERRORS),
    };

    private final ProcText text = new ProcText();
    private final CounterHistory history = new CounterHistory();
    private final long[] deltas = new long[DEVICE_FIFO + 1];
    private final int[] columns = new int[SOURCES.length];
    private final ProcFile snmp;
    private final ProcFile snmp6;
    private final ProcFile devices;

    /** @param process a folder such as {@code /proc/1234} */
    public NetCounters(Path process) {
        snmp = ProcFile.record(process.resolve("net/snmp"));
        snmp6 = ProcFile.record(process.resolve("net/snmp6"));
        devices = ProcFile.rows(process.resolve("net/dev"));
    }

    public void sample() {
        history.begin(System.nanoTime());
        Arrays.fill(deltas, 0);
        sampleSnmp();
        sampleSnmp6();
        sampleDevices();
    }

    /** Each section is a line of names and then a line of values. Kernels add columns, so they are found by name. */
    private void sampleSnmp() {
        snmp.readInto(text);
        Arrays.fill(columns, -1);
        while (text.nextLine()) {
            int start = text.position();
            for (int i = 0; i < SOURCES.length; i++) {
                text.seek(start);
                if (!text.take(SOURCES[i].section())) {
                    continue;
                }
                if (columns[i] < 0) {
                    columns[i] = columnOf(SOURCES[i].name());
                } else {
                    text.skipWords(columns[i]);
                    deltas[SOURCES[i].field()] += history.events(4, i, text.decimal());
                }
            }
        }
    }

    private int columnOf(String name) {
        for (int column = 0; text.hasWord(); column++) {
            if (text.takeWord(name)) {
                return column;
            }
            text.skipWords(1);
        }
        return -1;
    }

    private void sampleSnmp6() {
        snmp6.readInto(text);
        while (text.nextLine()) {
            // Most of the file.
            if (text.take("Icmp6")) {
                continue;
            }
            for (int i = 0; i < SOURCES.length; i++) {
                if (text.takeWord(SOURCES[i].name6())) {
                    deltas[SOURCES[i].field()] += history.events(6, i, text.decimal());
                    break;
                }
            }
        }
    }

    private void sampleDevices() {
        devices.readInto(text);
        while (text.nextLine()) {
            text.hasWord();
            int colon = text.lastIndexOf(':');
            if (colon < 0) {
                continue;
            }
            long device = text.hash(text.position(), colon);
            int packets = text.take("lo:") ? LOOPBACK_PACKETS : DEVICE_PACKETS;
            text.seek(colon + 1);
            text.skipWords(1);
            deltas[packets] += history.events(device, packets, text.decimal());
            text.skipWords(1);
            deltas[DEVICE_DROPPED] += history.events(device, DEVICE_DROPPED, text.decimal());
            deltas[DEVICE_FIFO] += history.events(device, DEVICE_FIFO, text.decimal());
        }
    }

    /** Datagrams that applications read. The kernel counts one when it is read, not when it arrives. */
    public long udpInDatagrams() {
        return deltas[UDP_IN];
    }

    public long udpOutDatagrams() {
        return deltas[UDP_OUT];
    }

    public long udpNoPorts() {
        return deltas[NO_PORTS];
    }

    /** Includes {@link #udpRcvbufErrors()}. */
    public long udpInErrors() {
        return deltas[IN_ERRORS];
    }

    public long udpRcvbufErrors() {
        return deltas[RCVBUF_ERRORS];
    }

    public long tcpInSegments() {
        return deltas[TCP_IN];
    }

    /** Header errors, discards and failed reassemblies. */
    public long ipDiscards() {
        return deltas[IP_DISCARDS];
    }

    public long loopbackPackets() {
        return deltas[LOOPBACK_PACKETS];
    }

    /** Packets received by every device but loopback. */
    public long devicePackets() {
        return deltas[DEVICE_PACKETS];
    }

    /** Packets that any device dropped or missed on receiving, loopback included. */
    public long deviceDropped() {
        return deltas[DEVICE_DROPPED];
    }

    /** Overruns of the devices' receive rings. */
    public long deviceFifoErrors() {
        return deltas[DEVICE_FIFO];
    }

    @Override
    public void close() {
        List.of(snmp, snmp6, devices).forEach(ProcFile::close);
    }
}
