package dev.irqledger.trace;

import static dev.irqledger.trace.Row.ascii;
import static dev.irqledger.trace.Row.count;
import static dev.irqledger.trace.Row.key;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The JSON form of a {@link Sample}. */
final class SampleJson {
    /** 146 years. */
    private static final long MAX_TIME_NS = 1L << 62;

    private static final Row<NetSample> NET = new Row<>(
            List.of(
                    count("udpIn", NetSample::udpIn),
                    count("udpOut", NetSample::udpOut),
                    count("udpNoPort", NetSample::udpNoPort),
                    count("udpErrors", NetSample::udpErrors),
                    count("udpBufferErrors", NetSample::udpBufferErrors),
                    count("tcpIn", NetSample::tcpIn),
                    count("ipDrops", NetSample::ipDrops),
                    count("loopbackPackets", NetSample::loopbackPackets),
                    count("nicPackets", NetSample::nicPackets),
                    count("nicDrops", NetSample::nicDrops)),
            v -> new NetSample(v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8], v[9]));

    private static final Row<CpuSample> CPU = new Row<>(
            List.of(
                    cpu(CpuSample::cpu),
                    count("netRx", CpuSample::netRx),
                    count("otherSoftirqs", CpuSample::otherSoftirqs),
                    count("nicIrqs", CpuSample::nicIrqs),
                    count("rpsIrqs", CpuSample::rpsIrqs),
                    count("packets", CpuSample::packets),
                    count("backlogDrops", CpuSample::backlogDrops),
                    count("squeezes", CpuSample::squeezes),
                    count("softirqNs", CpuSample::softirqNs),
                    count("irqNs", CpuSample::irqNs),
                    count("idleNs", CpuSample::idleNs),
                    count("busyNs", CpuSample::busyNs)),
            v -> new CpuSample((int) v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8], v[9], v[10], v[11]));

    private static final Row<ThreadSample> THREAD = new Row<>(
            List.of(
                    tid(ThreadSample::tid),
                    cpu(ThreadSample::cpu),
                    count("cpuNs", ThreadSample::cpuNs),
                    count("waitNs", ThreadSample::waitNs),
                    count("slices", ThreadSample::slices),
                    count("sent", ThreadSample::sent),
                    count("ended", (ThreadSample thread) -> thread.ended() ? 1 : 0)),
            v -> new ThreadSample((int) v[0], (int) v[1], v[2], v[3], v[4], v[5], v[6] != 0));

    private static final Row<SocketSample> SOCKET = new Row<>(
            List.of(
                    inode(SocketSample::inode),
                    count("queuedBytes", SocketSample::queuedBytes),
                    count("dropped", SocketSample::dropped),
                    count("closed", (SocketSample socket) -> socket.closed() ? 1 : 0)),
            v -> new SocketSample(v[0], v[1], v[2], v[3] != 0));

    private static final Row<Reads> READS = new Row<>(
            List.of(
                    tid(Reads::tid),
                    inode(Reads::inode),
                    count("datagrams", Reads::datagrams),
                    count("bytes", Reads::bytes),
                    count("full", Reads::full)),
            v -> new Reads((int) v[0], v[1], v[2], v[3], v[4]));

    private static final Row<Work> WORK = new Row<>(
            List.of(
                    cpu(Work::cpu),
                    key("payer", Work::payer, Work.OTHER_PROCESS, Integer.MAX_VALUE),
                    inode(Work::inode),
                    count("bottomHalfNs", Work::bottomHalfNs),
                    count("topHalfNs", Work::topHalfNs),
                    count("runs", Work::runs),
                    count("interrupts", Work::interrupts),
                    count("packets", Work::packets),
                    count("dropped", Work::dropped)),
            v -> new Work((int) v[0], (int) v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8]));

    private static final byte[] TIME = ascii("{\"type\":\"sample\",\"timeNs\":");
    private static final byte[] DURATION = ascii(",\"durationNs\":");
    private static final byte[] PAUSE = ascii(",\"pauseNs\":");
    private static final byte[] LOST_DATAGRAMS = ascii(",\"lostDatagrams\":");
    private static final byte[] LOST_WORK = ascii(",\"lostWorkNs\":");
    private static final byte[] NET_START = ascii(",\"net\":");
    private static final byte[] CPUS_START = ascii(",\"cpus\":[");
    private static final byte[] THREADS_START = ascii(",\"threads\":[");
    private static final byte[] SOCKETS_START = ascii(",\"sockets\":[");
    private static final byte[] READS_START = ascii(",\"reads\":[");
    private static final byte[] WORK_START = ascii(",\"work\":[");

    private SampleJson() {}

    private static <T> Row.Field<T> cpu(ToLongFunction<T> value) {
        return key("cpu", value, 0, TraceLimits.CPUS - 1);
    }

    private static <T> Row.Field<T> tid(ToLongFunction<T> value) {
        return key("tid", value, 0, Integer.MAX_VALUE);
    }

    private static <T> Row.Field<T> inode(ToLongFunction<T> value) {
        return key("inode", value, 0, Long.MAX_VALUE);
    }

    static void write(Print line, Sample sample) {
        line.put(TIME).number(sample.timeNs()).put(DURATION).number(sample.durationNs());
        writeUnlessZero(line, PAUSE, sample.pauseNs());
        writeUnlessZero(line, LOST_DATAGRAMS, sample.lostDatagrams());
        writeUnlessZero(line, LOST_WORK, sample.lostWorkNs());
        if (!sample.net().equals(NetSample.NONE)) {
            NET.write(line.put(NET_START), sample.net());
        }
        CPU.writeAll(line, CPUS_START, sample.cpus());
        THREAD.writeAll(line, THREADS_START, sample.threads());
        SOCKET.writeAll(line, SOCKETS_START, sample.sockets());
        READS.writeAll(line, READS_START, sample.reads());
        WORK.writeAll(line, WORK_START, sample.work());
        line.put('}').put('\n');
    }

    private static void writeUnlessZero(Print line, byte[] label, long value) {
        if (value != 0) {
            line.put(label).number(value);
        }
    }

    /**
     * Reads a line that is an ordinary sample just as it was written, several times faster than a JSON parser can.
     * Returns null for any other line, valid or not.
     */
    static @Nullable Sample scan(Scan line) {
        if (!line.take(TIME)) {
            return null;
        }
        Sample sample = new Sample(
                line.number(0, MAX_TIME_NS),
                line.take(DURATION) ? line.number(0, TraceLimits.COUNT) : 0,
                line.take(PAUSE) ? line.number(0, TraceLimits.COUNT) : 0,
                line.take(LOST_DATAGRAMS) ? line.number(0, TraceLimits.COUNT) : 0,
                line.take(LOST_WORK) ? line.number(0, TraceLimits.COUNT) : 0,
                line.take(NET_START) ? NET.scan(line) : NetSample.NONE,
                CPU.scanAll(line, CPUS_START),
                THREAD.scanAll(line, THREADS_START),
                SOCKET.scanAll(line, SOCKETS_START),
                READS.scanAll(line, READS_START),
                WORK.scanAll(line, WORK_START));
        line.expect('}');
        return line.matched() ? sample : null;
    }

    /** Reads the fields of an object that the parser has entered. */
    static Sample readFields(JsonParser json) throws IOException {
        long timeNs = 0;
        long durationNs = 0;
        long pauseNs = 0;
        long lostDatagrams = 0;
        long lostWorkNs = 0;
        NetSample net = NetSample.NONE;
        List<CpuSample> cpus = List.of();
        List<ThreadSample> threads = List.of();
        List<SocketSample> sockets = List.of();
        List<Reads> reads = List.of();
        List<Work> work = List.of();
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            json.nextToken();
            switch (name) {
                case "timeNs" -> timeNs = Row.number(json, 0, MAX_TIME_NS);
                case "durationNs" -> durationNs = Row.number(json, 0, TraceLimits.COUNT);
                case "pauseNs" -> pauseNs = Row.number(json, 0, TraceLimits.COUNT);
                case "lostDatagrams" -> lostDatagrams = Row.number(json, 0, TraceLimits.COUNT);
                case "lostWorkNs" -> lostWorkNs = Row.number(json, 0, TraceLimits.COUNT);
                case "net" -> net = NET.read(json);
                case "cpus" -> cpus = CPU.readAll(json);
                case "threads" -> threads = THREAD.readAll(json);
                case "sockets" -> sockets = SOCKET.readAll(json);
                case "reads" -> reads = READS.readAll(json);
                case "work" -> work = WORK.readAll(json);
                default -> json.skipChildren();
            }
        }
        return new Sample(
                timeNs, durationNs, pauseNs, lostDatagrams, lostWorkNs, net, cpus, threads, sockets, reads, work);
    }
}
