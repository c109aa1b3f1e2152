package dev.irqledger.ledger;

import dev.irqledger.accounting.Footprint;
import dev.irqledger.trace.Reads;
import dev.irqledger.trace.SocketInfo;
import dev.irqledger.trace.SocketSample;
import dev.irqledger.trace.Work;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One socket's running totals. It passes the work done for it on to its readers, by what each read. */
public final class SocketAccount {
    private static final int UNKNOWN_PAYLOAD_BYTES = 512;

    private final int id;
    private final boolean measured;
    private SocketAccount current = this;
    private SocketInfo info;
    private Map<ThreadAccount, Reader> readers = new LinkedHashMap<>();
    private long received;
    private long bytes;
    private long fullReads;
    private long dropped;
    private long delivered;
    private long arrived;
    private long peakQueuedBytes;
    private boolean closed;
    private long causedNs;

    /** Work that no reader has been found for yet. */
    private Cost held = Cost.ZERO;

    /** The readers of the latest interval that had any, and what they read in all. */
    private final List<Reader> recent = new ArrayList<>();

    private long recentDatagrams;

    // The open interval.
    private boolean active;
    private long readNow;
    private long droppedNow;
    private long arrivedNow;
    private long queuedBytes;
    private long causedBeforeNs;

    private static final class Reader {
        final ThreadAccount thread;
        long datagrams;
        long causedNs;
        long recentDatagrams;

        Reader(ThreadAccount thread) {
            this.thread = thread;
        }
    }

    SocketAccount(int id, SocketInfo info, boolean measured) {
        this.id = id;
        this.info = info;
        this.measured = measured;
    }

    /** The same as its {@link SocketLine#id()}. */
    public int id() {
        return id;
    }

    /** As last recorded. */
    public SocketInfo info() {
        return info;
    }

    /** The threads that read it most recently, and so are charged for what arrives now. */
    public List<ThreadAccount> readers() {
        return recent.stream().map(reader -> reader.thread).toList();
    }

    /** Roughly what one of its datagrams takes of the buffer. */
    public long bufferBytesPerDatagram() {
        return Footprint.bytes(received == 0 ? UNKNOWN_PAYLOAD_BYTES : (int) Math.min(bytes / received, 65_535));
    }

    SocketAccount current() {
        return current;
    }

    Cost held() {
        return held;
    }

    void describe(SocketInfo latest) {
        info = latest;
    }

    /** Returns whether this is the first that the open interval hears of the socket. */
    boolean activate() {
        boolean first = !active;
        active = true;
        return first;
    }

    void read(ThreadAccount thread, Reads reads) {
        if (reads.datagrams() == 0) {
            return;
        }
        if (readNow == 0) {
            recent.forEach(reader -> reader.recentDatagrams = 0);
            recent.clear();
        }
        Reader reader = readers.computeIfAbsent(thread, Reader::new);
        if (reader.recentDatagrams == 0) {
            recent.add(reader);
        }
        reader.recentDatagrams += reads.datagrams();
        reader.datagrams += reads.datagrams();
        readNow += reads.datagrams();
        recentDatagrams = readNow;
        received = Math.addExact(received, reads.datagrams());
        bytes = Math.addExact(bytes, reads.bytes());
        fullReads = Math.addExact(fullReads, reads.full());
    }

    void observe(SocketSample sample) {
        droppedNow += sample.dropped();
        dropped = Math.addExact(dropped, sample.dropped());
        queuedBytes = sample.queuedBytes();
        peakQueuedBytes = Math.max(peakQueuedBytes, queuedBytes);
    }

    void deliver(Work work) {
        delivered = Math.addExact(delivered, work.packets());
        arrivedNow += work.packets() + work.dropped();
    }

    /** Call once the interval's reads, drops and deliveries are in. Returns the packets that came in it. */
    long countArrivals() {
        if (readNow == 0 && recent.removeIf(reader -> reader.thread.ended())) {
            recentDatagrams =
                    recent.stream().mapToLong(reader -> reader.recentDatagrams).sum();
        }
        // Working from totals, a wrong guess at the queue's length is made good once the queue drains.
        long queued = measured ? 0 : queuedBytes / bufferBytesPerDatagram();
        // eBPF can miss a run, but what was read or dropped has come all the same.
        arrivedNow = Math.max(measured ? arrivedNow : 0, received + dropped + queued - arrived);
        arrived += arrivedNow;
        return arrivedNow;
    }

    void cause(Cost cost) {
        causedNs += cost.totalNs();
        held = held.plus(cost);
    }

    /** Tells those of its readers who are also payers of a batch that this much of their payment was their own. */
    void creditReaders(Map<ThreadAccount, Long> paidNs, double shareOfBatch) {
        for (Reader reader : recent) {
            Long ns = paidNs.get(reader.thread);
            if (ns != null) {
                reader.thread.paidOwn(ns * shareOfBatch * reader.recentDatagrams / recentDatagrams);
            }
        }
    }

    /** Charges the readers, and sums the interval up. */
    Interval.SocketActivity closeInterval() {
        if (!recent.isEmpty()) {
            Split split = new Split(held, recentDatagrams);
            for (Reader reader : recent) {
                Cost share = split.take(reader.recentDatagrams);
                reader.thread.cause(share);
                reader.causedNs += share.totalNs();
            }
            held = Cost.ZERO;
        }
        return new Interval.SocketActivity(
                this, arrivedNow, readNow, droppedNow, queuedBytes, causedNs - causedBeforeNs);
    }

    /** A sample leaves out a socket whose queue is empty, so each interval starts from one. */
    void reset() {
        active = false;
        readNow = 0;
        droppedNow = 0;
        arrivedNow = 0;
        queuedBytes = 0;
        causedBeforeNs = causedNs;
    }

    void close() {
        closed = true;
    }

    void absorb(SocketAccount other) {
        other.current = this;
        received += other.received;
        bytes += other.bytes;
        fullReads += other.fullReads;
        dropped += other.dropped;
        delivered += other.delivered;
        causedNs += other.causedNs;
        held = held.plus(other.held);
        other.readers.values().forEach(this::merge);
    }

    /** Lets go of threads that have been folded into one. */
    void compact() {
        Map<ThreadAccount, Reader> before = readers;
        readers = new LinkedHashMap<>();
        before.values().forEach(this::merge);
    }

    private void merge(Reader reader) {
        ThreadAccount thread = reader.thread.current();
        if (recent.contains(reader) && !thread.ended()) {
            readers.put(thread, reader);
        } else {
            Reader into = readers.computeIfAbsent(thread, Reader::new);
            into.datagrams += reader.datagrams;
            into.causedNs += reader.causedNs;
        }
    }

    SocketLine line() {
        Long deliveredIfKnown = measured ? delivered : null;
        return new SocketLine(
                id,
                info.inode(),
                info.localAddress(),
                info.localPort(),
                info.hooked(),
                info.hooked() ? Long.valueOf(received) : deliveredIfKnown,
                dropped,
                deliveredIfKnown,
                bytes,
                causedNs,
                queuedBytes,
                peakQueuedBytes,
                info.bufferBytes(),
                info.requestedBufferBytes(),
                fullReads,
                closed,
                readers.values().stream()
                        .map(SocketAccount::line)
                        .sorted(Comparator.comparingLong(SocketLine.Reader::datagrams)
                                .reversed())
                        .toList());
    }

    private static SocketLine.Reader line(Reader reader) {
        ThreadAccount thread = reader.thread;
        return new SocketLine.Reader(
                thread.id(), thread.info().tid(), thread.info().name(), reader.datagrams, reader.causedNs);
    }
}
