package dev.irqledger.replay;

import dev.irqledger.ledger.Interval;
import dev.irqledger.ledger.Interval.SocketActivity;
import dev.irqledger.ledger.Payment;
import dev.irqledger.replay.Deliveries.Delivery;
import dev.irqledger.trace.CpuSample;
import dev.irqledger.trace.Reads;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.ThreadSample;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * What each thread and socket did in each step, by its id in the ledger. Memory is bounded twice over: steps are joined
 * in pairs when there are too many rows, and the smallest threads and sockets are let go when there are too many.
 */
final class Script {
    /** The most threads, and the most sockets, that are replayed. */
    static final int MOST_PARTS = 512;

    static final int PAUSE_NS = 0;
    static final int PAUSES = 1;

    /** Some 20 MB. */
    private static final int MOST_ROWS = 400_000;

    /** Below this share of an interval, a wait or another process's time is within the noise of tick sampling. */
    private static final double NOTICEABLE = 0.2;

    final Map<Integer, ThreadPart> threads = new TreeMap<>();
    final Map<Integer, SocketPart> sockets = new TreeMap<>();

    /** By CPU, the other processes that ran there. */
    final Map<Integer, ThreadPart> rivals = new TreeMap<>();

    /** By CPU, how long the target's threads waited for it. */
    private final Map<Integer, Long> waitedNs = new HashMap<>();

    final Inflow otherTraffic = new Inflow();
    final Series pauses = new Series(2);
    private final Steps steps = new Steps();
    private long intervals;

    /** Packets lost before any socket, in the whole network namespace. */
    long lostEarly;

    boolean trimmed;
    int highestCpu;

    Steps steps() {
        return steps;
    }

    void add(Interval interval) {
        Sample sample = interval.sample();
        int step = steps.add(sample.durationNs());
        addThreads(step, interval);
        addRivals(step, sample);
        addPackets(step, interval);
        pauses.add(step, PAUSE_NS, sample.pauseNs());
        pauses.add(step, PAUSES, Long.signum(sample.pauseNs()));
        lostEarly += sample.net().nicDrops()
                + sample.cpus().stream().mapToLong(CpuSample::backlogDrops).sum();
        if (Math.max(threads.size(), sockets.size()) > 2 * MOST_PARTS) {
            trim();
        }
        // Counting the rows costs as much as an interval does, so it is done only now and then.
        boolean count = ++intervals % 16 == 0;
        while (steps.count() > Steps.MOST
                || (count && allSeries().mapToLong(Series::rows).sum() > MOST_ROWS)) {
            steps.halve();
            allSeries().forEach(Series::halve);
        }
    }

    private void addThreads(int step, Interval interval) {
        Map<Integer, Long> paid = new HashMap<>();
        for (Payment payment : interval.payments()) {
            paid.merge(payment.payer(), payment.cost().totalNs(), Long::sum);
            highestCpu = Math.max(highestCpu, payment.cpu());
        }
        boolean billed = interval.header().host().billsInterrupts();
        for (ThreadSample thread : interval.sample().threads()) {
            if (thread.cpuNs() > 0 || thread.waitNs() > 0) {
                long paidNs = paid.getOrDefault(thread.tid(), 0L);
                ThreadPart part = thread(interval, thread.tid());
                part.series.add(step, ThreadPart.ON_CPU_NS, thread.cpuNs() + (billed ? 0 : paidNs));
                part.series.add(step, ThreadPart.OWN_NS, Math.max(0, thread.cpuNs() - (billed ? paidNs : 0)));
                part.series.add(step, ThreadPart.WAIT_NS, thread.waitNs());
                part.series.add(step, ThreadPart.SLICES, thread.slices());
                part.cpus.add(thread.cpu(), (double) thread.cpuNs());
                waitedNs.merge(thread.cpu(), thread.waitNs(), Long::sum);
                highestCpu = Math.max(highestCpu, thread.cpu());
            }
        }
        for (Reads reads : interval.sample().reads()) {
            thread(interval, reads.tid()).series.add(step, ThreadPart.READS, reads.datagrams());
        }
    }

    private ThreadPart thread(Interval interval, int tid) {
        return threads.computeIfAbsent(interval.threads().apply(tid).id(), id -> new ThreadPart());
    }

    private void addRivals(int step, Sample sample) {
        Map<Integer, Long> ours = new HashMap<>();
        sample.threads().forEach(thread -> ours.merge(thread.cpu(), thread.cpuNs(), Long::sum));
        for (CpuSample cpu : sample.cpus()) {
            long interruptNs = cpu.softirqNs() + cpu.irqNs();
            long ns = Math.min(cpu.busyNs(), sample.durationNs()) - interruptNs - ours.getOrDefault(cpu.cpu(), 0L);
            if (ns > NOTICEABLE * sample.durationNs() && waitedNs.containsKey(cpu.cpu())) {
                ThreadPart rival = rivals.computeIfAbsent(cpu.cpu(), number -> new ThreadPart());
                rival.series.add(step, ThreadPart.ON_CPU_NS, ns + interruptNs);
                rival.series.add(step, ThreadPart.OWN_NS, ns);
            }
        }
    }

    /** Other processes matter only where they kept the target's threads waiting. */
    boolean contended(int cpu) {
        return waitedNs.getOrDefault(cpu, 0L) > NOTICEABLE * steps.totalNs();
    }

    private void addPackets(int step, Interval interval) {
        var deliveries = new Deliveries(interval);
        for (SocketActivity activity : interval.sockets()) {
            if (activity.arrived() > 0 || activity.queuedBytes() > 0) {
                SocketPart part = sockets.computeIfAbsent(activity.socket().id(), id -> new SocketPart());
                part.inflow.add(step, activity.arrived(), deliveries.to(activity));
                part.observeQueue(step, intervals, interval.sample().durationNs(), activity);
            }
        }
        List<Delivery> others = deliveries.toOthers();
        otherTraffic.add(
                step, Math.round(others.stream().mapToDouble(Delivery::packets).sum()), others);
    }

    /** Keeps the largest threads and sockets. */
    void trim() {
        trimmed |= keepLargest(threads, ThreadPart::weight);
        trimmed |= keepLargest(sockets, part -> part.inflow.packets());
    }

    private static <T> boolean keepLargest(Map<Integer, T> parts, ToLongFunction<T> size) {
        List<Integer> smallest = parts.entrySet().stream()
                .map(part -> Map.entry(part.getKey(), size.applyAsLong(part.getValue())))
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .skip(MOST_PARTS)
                .map(Map.Entry::getKey)
                .toList();
        smallest.forEach(parts::remove);
        return !smallest.isEmpty();
    }

    private Stream<Series> allSeries() {
        Stream<Series> ofThreads = Stream.concat(threads.values().stream(), rivals.values().stream())
                .map(part -> part.series);
        Stream<Series> ofSockets = sockets.values().stream().flatMap(part -> Stream.of(part.inflow.series, part.lag));
        return Stream.concat(Stream.concat(ofThreads, ofSockets), Stream.of(otherTraffic.series, pauses));
    }
}
