package dev.irqledger.record;

import dev.irqledger.host.proc.ThreadFiles;
import dev.irqledger.trace.ThreadInfo;
import dev.irqledger.trace.ThreadSample;
import dev.irqledger.trace.TraceListener;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thread of the target, and what has been read of it since the last sample. */
final class WatchedThread implements AutoCloseable {
    private static final List<String> POLICIES = List.of("normal", "fifo", "rr", "batch", "", "idle", "deadline");

    /** A thread that ran is read at each of this many samples after, as it is likely to run again. */
    private static final int WARM_SAMPLES = 3;

    /** {@code stat} costs several times what {@code schedstat} does, so a thread must earn it with this much CPU. */
    private static final long STAT_EVERY_NS = 2_000_000;

    private final int tid;
    private final ThreadFiles files;
    private @Nullable String javaName;
    private @Nullable ThreadInfo announced;
    private boolean alive;
    private boolean changed = true;
    private boolean mentioned;
    private boolean deathSeen;
    private int warmth;
    private long sinceStatNs;
    private long cpuNs;
    private long waitNs;
    private long slices;
    private long sent;

    /** A newborn began during the recording, so all its time counts. */
    WatchedThread(ThreadFiles files, boolean newborn) {
        this.tid = files.tid();
        this.files = files;
        this.alive = files.sample() && files.sampleStat();
        if (newborn) {
            cpuNs = files.totalCpuNs();
            waitNs = files.totalWaitNs();
        }
    }

    int tid() {
        return tid;
    }

    /** The id that the thread knows itself by. */
    int ownTid() {
        files.sampleStatus();
        return files.namespaceTid();
    }

    boolean alive() {
        return alive;
    }

    void name(String name) {
        javaName = name;
        changed = true;
    }

    /** Notes that the coming sample names this thread in its reads or work. */
    void mention() {
        mentioned = true;
    }

    void sent(long datagrams) {
        sent += datagrams;
        mention();
    }

    void skipPast() {
        alive = alive && files.sample();
    }

    boolean warm() {
        return mentioned || warmth > 0;
    }

    /** Returns the CPU time that this read found. */
    long read() {
        alive = alive && files.sample();
        if (!alive) {
            return 0;
        }
        cpuNs += files.cpuNs();
        waitNs += files.waitNs();
        slices += files.timeslices();
        sinceStatNs += files.cpuNs();
        // The first run after a rest may be on another CPU, at another priority.
        if (sinceStatNs >= STAT_EVERY_NS || (warmth == 0 && files.cpuNs() > 0 && mentioned)) {
            sinceStatNs = 0;
            changed |= files.sampleStat();
        }
        warmth = files.cpuNs() > 0 ? WARM_SAMPLES : Math.max(0, warmth - 1);
        return files.cpuNs();
    }

    /**
     * Adds the thread to a sample if there is something to tell, and returns false if that was the last of it. The
     * end is told one sample after it is seen, since the agent may yet report the thread's final reads.
     */
    boolean report(TraceListener listener, List<ThreadSample> sample) {
        boolean ended = deathSeen;
        deathSeen = !alive;
        boolean active = mentioned || cpuNs > 0 || waitNs > 0;
        if (changed && (alive || active)) {
            announce(listener);
        }
        if (announced != null && (cpuNs > 0 || waitNs > 0 || sent > 0 || ended)) {
            sample.add(new ThreadSample(tid, files.lastCpu(), cpuNs, waitNs, slices, sent, ended));
        }
        mentioned = false;
        cpuNs = 0;
        waitNs = 0;
        slices = 0;
        sent = 0;
        return !ended;
    }

    private void announce(TraceListener listener) {
        changed = false;
        String policy = files.policy() < POLICIES.size() ? POLICIES.get(files.policy()) : "";
        ThreadInfo info = new ThreadInfo(
                tid,
                files.startTicks(),
                javaName != null ? javaName : files.comm(),
                policy.isEmpty() ? "normal" : policy,
                files.realTimePriority(),
                files.nice());
        if (!info.equals(announced)) {
            announced = info;
            listener.thread(info);
        }
    }

    @Override
    public void close() {
        files.close();
    }
}
