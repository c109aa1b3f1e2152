package dev.irqledger.record;

import dev.irqledger.host.proc.ProcessClock;
import dev.irqledger.host.proc.ProcessFiles;
import dev.irqledger.trace.ThreadSample;
import dev.irqledger.trace.TraceListener;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Follows the target's threads. Reading each one every time would be most of the recorder's cost, and most threads of
 * a large JVM do little. So the quiet ones are read in turns, and all at once when the process's own clock shows time
 * that nothing else explains. The kernel's counters are totals, so a late read loses nothing.
 */
final class ThreadWatch implements AutoCloseable {
    /** Up to this many threads are all read every time. */
    private static final int FEW = 48;

    private static final int TURNS = 20;

    /** Above any real tid. A container's thread that ended unseen is recorded as this plus its own id. */
    private static final int UNSEEN_TIDS = 1 << 22;

    private final ProcessFiles process;
    private final ProcessClock clock;
    private final boolean sameTids;
    private final Map<Integer, WatchedThread> threads = new LinkedHashMap<>();
    private final Map<Integer, WatchedThread> byOwnTid = new HashMap<>();
    private final List<WatchedThread> quiet = new ArrayList<>();
    private boolean started;
    private boolean listed;
    private long explainedNs;
    private long turn;

    ThreadWatch(Target target) {
        this.process = new ProcessFiles(target.folder());
        this.clock = new ProcessClock(target.folder());
        this.sameTids = target.sharesPidNamespace();
        list();
    }

    /** Makes the present the starting point. A thread found later counts from its birth. */
    void skipPast() {
        listed = false;
        list();
        threads.values().forEach(WatchedThread::skipPast);
        clock.sample();
        explainedNs = clock.totalNs();
        started = true;
    }

    /** Begins a sample by reading the process's own clock, and returns false if the process has ended. */
    boolean readProcess() {
        clock.sample();
        return clock.threads() > 0;
    }

    /** The thread with this id in the recorder's namespace, even if it has ended. */
    WatchedThread byTid(int tid) {
        WatchedThread thread = threads.get(tid);
        if (thread == null) {
            thread = new WatchedThread(process.thread(tid), started);
            threads.put(tid, thread);
            if (!sameTids && thread.alive()) {
                byOwnTid.put(thread.ownTid(), thread);
            }
        }
        return thread;
    }

    /** The thread that the agent means by this id. */
    WatchedThread byOwnTid(int ownTid) {
        if (sameTids) {
            return byTid(ownTid);
        }
        if (!byOwnTid.containsKey(ownTid)) {
            list();
        }
        WatchedThread thread = byOwnTid.get(ownTid);
        return thread != null ? thread : byTid(UNSEEN_TIDS + ownTid);
    }

    private void list() {
        if (!listed) {
            listed = true;
            for (int tid : process.tids()) {
                byTid(tid);
            }
        }
    }

    /** Reads the threads that are due, or all of them, and announces those that are new or changed. */
    List<ThreadSample> sample(TraceListener listener, boolean all) {
        if (read(all || threads.size() <= FEW) != clock.threads()) {
            list();
        }
        listed = false;
        List<ThreadSample> sample = new ArrayList<>();
        for (Iterator<WatchedThread> each = threads.values().iterator(); each.hasNext(); ) {
            WatchedThread thread = each.next();
            if (!thread.report(listener, sample)) {
                thread.close();
                each.remove();
                byOwnTid.values().remove(thread);
            }
        }
        return sample;
    }

    /** Returns how many threads are believed to be alive. */
    private int read(boolean all) {
        turn++;
        quiet.clear();
        long expectedNs = 0;
        for (WatchedThread thread : threads.values()) {
            if (all || thread.busy() || (thread.tid() + turn) % TURNS == 0) {
                explainedNs += thread.read();
            } else {
                quiet.add(thread);
                expectedNs += thread.pass();
            }
        }
        if (clock.totalNs() - explainedNs >= 2 * (ProcessClock.RESOLUTION_NS + expectedNs)) {
            for (WatchedThread thread : quiet) {
                explainedNs += thread.read();
            }
            // What is still unexplained belonged to threads that have ended, or that are yet to be listed.
            explainedNs = Math.max(explainedNs, clock.totalNs());
        }
        int alive = 0;
        for (WatchedThread thread : threads.values()) {
            alive += thread.alive() ? 1 : 0;
        }
        return alive;
    }

    @Override
    public void close() {
        threads.values().forEach(WatchedThread::close);
        clock.close();
    }
}
