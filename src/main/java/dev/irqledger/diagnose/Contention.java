package dev.irqledger.diagnose;

import dev.irqledger.diagnose.Runners.Hog;
import dev.irqledger.ledger.SocketAccount;
import dev.irqledger.ledger.ThreadAccount;
import dev.irqledger.trace.ThreadInfo;
import dev.irqledger.trace.ThreadSample;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How a socket's readers fared for a CPU during a backlog, and who had it in their place. */
final class Contention {
    private static final int MOST_UNCLAIMED = 100;

    /** A thread is the rival if it had the reader's CPU for this share of the reader's wait. */
    private static final double RIVALS_SHARE_OF_WAIT = 0.25;

    private final SocketAccount socket;

    /** A reader is known only from its first read, and may have been waiting for a CPU long before. */
    private final Deque<Runners> unclaimed = new ArrayDeque<>();

    private final Map<Integer, Hog> hogsByTid = new HashMap<>();
    private int readerCpu = -1;
    private long longestWaitNs;
    private long sinceLastRunNs;

    Contention(SocketAccount socket) {
        this.socket = socket;
    }

    /** Adds one interval of the backlog. */
    void addTo(Backlog backlog, Runners runners) {
        if (!socket.info().hooked()) {
            return;
        }
        runners.hogs().forEach(hog -> hogsByTid.merge(hog.thread().tid(), hog, Hog::then));
        unclaimed.addLast(runners);
        List<ThreadAccount> readers = socket.readers();
        if (!readers.isEmpty()) {
            unclaimed.forEach(interval -> addTimes(backlog, readers, interval));
            unclaimed.clear();
            // A reader that has not run since may be waiting again, or be blocked. It is believed for one more wait.
            backlog.pendingWaitNs = Math.min(sinceLastRunNs, longestWaitNs);
            ThreadInfo first = readers.get(0).info();
            backlog.readers = new Readers(first, readers.size(), readerCpu, rivalOf(first, backlog.waitNs));
        } else if (unclaimed.size() > MOST_UNCLAIMED) {
            unclaimed.removeFirst();
        }
    }

    /** For the end of a backlog. */
    void clear() {
        unclaimed.clear();
        hogsByTid.clear();
        longestWaitNs = 0;
        sinceLastRunNs = 0;
    }

    private void addTimes(Backlog backlog, List<ThreadAccount> readers, Runners runners) {
        sinceLastRunNs += runners.durationNs();
        for (ThreadAccount reader : readers) {
            ThreadSample ran = runners.of(reader.info().tid());
            if (ran != null) {
                backlog.cpuNs += ran.cpuNs() / readers.size();
                backlog.waitNs += ran.waitNs() / readers.size();
                longestWaitNs = Math.max(longestWaitNs, ran.waitNs() / readers.size());
                sinceLastRunNs = 0;
                readerCpu = reader.equals(readers.get(0)) ? ran.cpu() : readerCpu;
            }
        }
    }

    private @Nullable ThreadInfo rivalOf(ThreadInfo reader, long waitNs) {
        return hogsByTid.values().stream()
                .filter(hog -> hog.cpu() == readerCpu && hog.thread().tid() != reader.tid())
                .filter(hog -> hog.cpuNs() >= RIVALS_SHARE_OF_WAIT * waitNs)
                .max(Comparator.comparingLong(Hog::cpuNs))
                .map(Hog::thread)
                .orElse(null);
    }
}
