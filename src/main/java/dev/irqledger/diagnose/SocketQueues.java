package dev.irqledger.diagnose;

import dev.irqledger.ledger.Interval;
import dev.irqledger.ledger.Interval.SocketActivity;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.trace.Header;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.SocketSample;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Explains every socket's drops and long queues: a slow, paused or starved reader, or a burst. */
final class SocketQueues implements Check {
    private final Map<Long, QueueHistory> byInode = new HashMap<>();
    private final Set<QueueHistory> inBacklog = new HashSet<>();
    private final Shortlist ofClosed = new Shortlist();
    private boolean pausesSeen;
    private double udpErrors;
    private double bufferErrors;

    @Override
    public void observe(Interval interval) {
        Sample sample = interval.sample();
        Runners runners = new Runners(interval);
        pausesSeen |= sample.pauseNs() > 0;
        udpErrors += sample.net().udpErrors();
        bufferErrors += sample.net().udpBufferErrors();
        for (SocketActivity activity : interval.sockets()) {
            QueueHistory history = byInode.computeIfAbsent(
                    activity.socket().info().inode(), inode -> new QueueHistory(activity.socket()));
            history.observe(sample, activity, runners);
            if (history.inBacklog()) {
                inBacklog.add(history);
            }
        }
        for (QueueHistory history : inBacklog) {
            if (!history.saw(sample)) {
                history.observeIdle(sample, runners);
            }
        }
        inBacklog.removeIf(history -> !history.inBacklog());
        for (SocketSample socket : sample.sockets()) {
            QueueHistory closed = socket.closed() ? byInode.remove(socket.inode()) : null;
            if (closed != null) {
                inBacklog.remove(closed);
                explain(closed, interval.header(), ofClosed);
            }
        }
    }

    @Override
    public void conclude(Ledger ledger, Shortlist found) {
        found.addAll(ofClosed);
        byInode.values().forEach(history -> explain(history, ledger.header(), found));
    }

    private void explain(QueueHistory history, Header header, Shortlist found) {
        new QueueFindings(history, header, pausesSeen, bufferErrors < udpErrors / 2)
                .all()
                .forEach(found::add);
    }
}
