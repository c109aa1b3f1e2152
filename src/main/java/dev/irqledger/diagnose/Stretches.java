package dev.irqledger.diagnose;

import dev.irqledger.ledger.Interval;
import dev.irqledger.ledger.Payment;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.SocketInfo;
import dev.irqledger.trace.SocketSample;
import dev.irqledger.trace.ThreadInfo;
import dev.irqledger.trace.ThreadSample;
import dev.irqledger.trace.TraceListener;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Keeps the worst few stretches of a recording as they were recorded, so that they can be replayed. A trace may be too
 * long to replay whole, and standard input cannot be read twice.
 */
final class Stretches {
    private static final long USUAL_NS = 10_000_000_000L;
    private static final long USUAL_ROWS = 25_000;
    private static final long USUAL_PACKETS = 500_000;
    private static final int KEPT_FOR_DROPS = 3;

    private final Map<Integer, ThreadInfo> threads = new HashMap<>();
    private final Map<Long, SocketInfo> sockets = new HashMap<>();
    private final List<Stretch> mostDrops = new ArrayList<>();
    private Stretch mostPaid = new Stretch();
    private Stretch current = new Stretch();

    /** Consecutive samples, with the descriptions of the threads and sockets that they name. */
    static final class Stretch {
        private final List<Record> records = new ArrayList<>();
        private long durationNs;
        private long endNs;
        private long rows;
        private long packets;
        private long dropped;
        private long paidNs;

        long durationNs() {
            return durationNs;
        }

        long startNs() {
            return endNs - durationNs;
        }

        long dropped() {
            return dropped;
        }

        /** Without those from before the first sample, whose timing no replay knows. */
        long droppedAt(long inode) {
            return records.stream()
                    .flatMap(record -> record instanceof Sample sample && sample.durationNs() > 0
                            ? sample.sockets().stream()
                            : Stream.empty())
                    .filter(socket -> socket.inode() == inode)
                    .mapToLong(SocketSample::dropped)
                    .sum();
        }

        /** The header is the caller's to give. */
        void playTo(TraceListener listener) {
            for (Record record : records) {
                if (record instanceof Sample sample) {
                    listener.sample(sample);
                } else if (record instanceof ThreadInfo thread) {
                    listener.thread(thread);
                } else if (record instanceof SocketInfo socket) {
                    listener.socket(socket);
                }
            }
        }

        private boolean exceeds(int timesUsual) {
            return durationNs >= timesUsual * USUAL_NS
                    || rows >= timesUsual * USUAL_ROWS
                    || packets >= timesUsual * USUAL_PACKETS;
        }
    }

    void describe(ThreadInfo thread) {
        threads.put(thread.tid(), thread);
        keep(thread);
    }

    void describe(SocketInfo socket) {
        sockets.put(socket.inode(), socket);
        keep(socket);
    }

    private void keep(Record description) {
        current.records.add(description);
        if (++current.rows >= 4 * USUAL_ROWS) {
            cut();
        }
    }

    void observe(Interval interval) {
        Sample sample = interval.sample();
        current.records.add(sample);
        current.durationNs += sample.durationNs();
        current.endNs = sample.timeNs();
        current.rows += sample.rows();
        interval.sockets().forEach(socket -> current.packets += socket.arrived());
        for (Payment payment : interval.payments()) {
            current.paidNs += payment.payer() > 0 ? payment.cost().totalNs() : 0;
        }
        for (ThreadSample thread : sample.threads()) {
            if (thread.ended()) {
                threads.remove(thread.tid());
            }
        }
        long dropped = 0;
        for (SocketSample socket : sample.sockets()) {
            dropped += socket.dropped();
            if (socket.closed()) {
                sockets.remove(socket.inode());
            }
        }
        current.dropped += dropped;
        // A stretch runs on for a while rather than end in the middle of the trouble.
        if (current.exceeds(dropped > 0 ? 2 : 1)) {
            cut();
        }
    }

    private void cut() {
        mostPaid = mostPaid();
        if (current.dropped > 0) {
            mostDrops.add(current);
            mostDrops.sort(Comparator.comparingLong(stretch -> -stretch.dropped));
            mostDrops
                    .subList(Math.min(KEPT_FOR_DROPS, mostDrops.size()), mostDrops.size())
                    .clear();
        }
        current = new Stretch();
        current.records.addAll(threads.values());
        current.records.addAll(sockets.values());
    }

    /** The one in which the process's threads paid most. */
    Stretch mostPaid() {
        return current.paidNs > mostPaid.paidNs ? current : mostPaid;
    }

    /** The one that holds the sample which ended at this time, if it was kept. */
    Optional<Stretch> around(long timeNs) {
        return Stream.concat(mostDrops.stream(), Stream.of(current))
                .filter(stretch -> stretch.startNs() < timeNs && timeNs <= stretch.endNs)
                .findFirst();
    }
}
