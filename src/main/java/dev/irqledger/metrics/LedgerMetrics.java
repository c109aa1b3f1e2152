package dev.irqledger.metrics;

import dev.irqledger.ledger.Balance;
import dev.irqledger.ledger.Interval;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.SocketLine;
import dev.irqledger.ledger.ThreadLine;
import dev.irqledger.metrics.LabelledCounters.Claim;
import dev.irqledger.report.Terminal;
import dev.irqledger.trace.CpuSample;
import dev.irqledger.trace.Header;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.SocketSample;
import dev.irqledger.trace.ThreadSample;
import io.prometheus.metrics.model.snapshots.InfoSnapshot;
import io.prometheus.metrics.model.snapshots.InfoSnapshot.InfoDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Which metrics there are, and where in the ledger each comes from. Not thread-safe. */
final class LedgerMetrics {
    private static final int MAX_NAME_CODE_POINTS = 100;
    private static final long MUCH_PAID_NS = 100_000_000;
    private static final long MANY_DATAGRAMS = 1000;

    private static final Metric QUEUE =
            new Metric("socket_queue_bytes", "Buffer in use, in the port's fullest socket.");
    private static final Metric BUFFER =
            new Metric("socket_buffer_bytes", "Buffer that the kernel granted, in the port's largest socket.");
    private static final Metric WORK = new Metric("receive_work_seconds", "All receive work on the host, by who paid.");
    private static final Metric LOST =
            new Metric("lost_packets", "Packets lost before any socket, whoever they were for.");
    private static final Metric PAUSES =
            new Metric("jvm_pause_seconds", "Time in safepoints, garbage collection included.");
    private static final Metric RECORDED = new Metric("recorded_seconds", "Time that the samples cover.");
    private static final Metric UNCOUNTED =
            new Metric("uncounted_datagrams", "Reads that the agent had no room to count.");

    private final LabelledCounters<ThreadLine> threads = new LabelledCounters<ThreadLine>("thread")
            .with("thread_datagrams", ThreadLine::datagrams, "Datagrams that the thread read.")
            .with("thread_linux_seconds", ThreadLine::linuxNs, "CPU time that Linux charged the thread.")
            .with("thread_paid_seconds", ThreadLine::paidNs, "Receive work that ran while the thread was on the CPU.")
            .with(
                    "thread_paid_for_others_seconds",
                    ThreadLine::paidForOthersNs,
                    "Receive work paid for others' packets.")
            .with("thread_caused_seconds", ThreadLine::causedNs, "Receive work done for the thread's sockets.")
            .with("thread_corrected_seconds", ThreadLine::correctedNs, "What the thread should have been charged.")
            .with("thread_wait_seconds", ThreadLine::waitNs, "Time that the thread spent waiting for a CPU.");

    private final LabelledCounters<SocketLine> sockets = new LabelledCounters<SocketLine>("port")
            .with("socket_received_datagrams", LedgerMetrics::received, "Datagrams read from the port's sockets.")
            .with("socket_received_bytes", SocketLine::bytes, "Payload read from the port's sockets.")
            .with("socket_dropped_datagrams", SocketLine::dropped, "Datagrams dropped at the port's sockets.")
            .with("socket_caused_seconds", SocketLine::causedNs, "Receive work done for the port's sockets.");

    private long pauseNs;
    private long nicDrops;
    private long backlogDrops;
    private long ipDrops;

    /** A live ledger folds the line of a thread or socket that ends, so this is the last chance to count it. */
    void observe(Interval interval, Supplier<Ledger> books) {
        Sample sample = interval.sample();
        pauseNs += sample.pauseNs();
        nicDrops += sample.net().nicDrops();
        ipDrops += sample.net().ipDrops();
        backlogDrops +=
                sample.cpus().stream().mapToLong(CpuSample::backlogDrops).sum();
        Set<Integer> ended = sample.threads().stream()
                .filter(ThreadSample::ended)
                .map(ThreadSample::tid)
                .collect(Collectors.toSet());
        Set<Long> closed = sample.sockets().stream()
                .filter(SocketSample::closed)
                .map(SocketSample::inode)
                .collect(Collectors.toSet());
        if (ended.isEmpty() && closed.isEmpty()) {
            return;
        }
        Ledger ledger = books.get();
        for (ThreadLine thread : ledger.threads()) {
            if (!thread.ended() && ended.contains(thread.tid())) {
                count(thread, Claim.NONE);
                threads.forget(thread.id());
            }
        }
        for (SocketLine socket : ledger.sockets()) {
            if (!socket.closed() && closed.contains(socket.inode())) {
                count(socket, Claim.NONE);
                sockets.forget(socket.id());
            }
        }
    }

    List<MetricSnapshot> snapshots(Ledger ledger) {
        for (ThreadLine thread : ledger.threads()) {
            if (!thread.ended()) {
                count(thread, thread.paidNs() > 0 ? Claim.WEAK : Claim.NONE);
            }
        }
        Map<Labels, Long> queues = new HashMap<>();
        Map<Labels, Long> buffers = new HashMap<>();
        for (SocketLine socket : ledger.sockets()) {
            if (!socket.closed()) {
                Labels port = count(socket, Claim.WEAK);
                queues.merge(port, socket.queuedBytes(), Math::max);
                buffers.merge(port, socket.bufferBytes(), Math::max);
            }
        }
        List<MetricSnapshot> all = new ArrayList<>(threads.snapshots());
        all.addAll(sockets.snapshots());
        all.addAll(List.of(
                QUEUE.gauge(queues),
                BUFFER.gauge(buffers),
                WORK.counter(byPayer(ledger.balance())),
                LOST.counter(Map.of(
                        Labels.of("layer", "nic"), nicDrops,
                        Labels.of("layer", "backlog"), backlogDrops,
                        Labels.of("layer", "ip"), ipDrops)),
                PAUSES.counter(Map.of(Labels.EMPTY, pauseNs)),
                RECORDED.counter(Map.of(Labels.EMPTY, ledger.durationNs())),
                UNCOUNTED.counter(Map.of(Labels.EMPTY, ledger.lostDatagrams())),
                info(ledger.header())));
        return all;
    }

    private void count(ThreadLine thread, Claim otherwise) {
        boolean matters = thread.datagrams() > 0 || thread.paidForOthersNs() >= MUCH_PAID_NS;
        String name = Terminal.clip(thread.name(), MAX_NAME_CODE_POINTS);
        threads.update(thread.id(), thread, name.isEmpty() ? "(unnamed)" : name, matters ? Claim.STRONG : otherwise);
    }

    private Labels count(SocketLine socket, Claim otherwise) {
        boolean matters = socket.dropped() > 0 || received(socket) >= MANY_DATAGRAMS;
        return sockets.update(
                socket.id(), socket, Integer.toString(socket.localPort()), matters ? Claim.STRONG : otherwise);
    }

    private static long received(SocketLine socket) {
        return Objects.requireNonNullElse(socket.received(), 0L);
    }

    private static Map<Labels, Long> byPayer(Balance balance) {
        return Map.of(
                Labels.of("payer", "threads"), balance.paidByThreadsNs(),
                Labels.of("payer", "other_processes"), balance.paidByOtherProcessesNs(),
                Labels.of("payer", "kernel_threads"), balance.paidByKernelThreadsNs(),
                Labels.of("payer", "idle"), balance.paidByIdleNs());
    }

    private static MetricSnapshot info(Header header) {
        return InfoSnapshot.builder()
                .name(Metric.PREFIX + "recording")
                .help("How the figures are made. With source proc, receive work is an estimate.")
                .dataPoint(new InfoDataPointSnapshot(Labels.of(
                        "version", header.tool(),
                        "source", header.source().toString(),
                        "agent", Boolean.toString(header.agent()),
                        "calibrated", Boolean.toString(header.calibration() != null),
                        "accounting", header.host().accounting().toString())))
                .build();
    }
}
