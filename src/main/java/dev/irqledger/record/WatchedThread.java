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

    /** A thread that runs this long in a sample is busy, and is read at each of the next few. */
    private static final long BUSY_NS = 1_000_000;

    private static final int BUSY_SAMPLES = 5;

    /** So many packets in one sample are a sign that a thread has become busy. */
    private static final long BUSY_PACKETS = 50;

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
    private boolean placed;
    private int busySamples;
    private int samplesUnread;
    private long usualNs;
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

    /** Notes that the coming sample names this thread in its reads or work, with this many packets. */
    void mention(long packets) {
        mentioned = true;
        if (packets >= BUSY_PACKETS) {
            watchClosely();
        }
    }

    void watchClosely() {
        busySamples = BUSY_SAMPLES;
    }

    void sent(long datagrams) {
        sent += datagrams;
        mention(datagrams);
    }

    void skipPast() {
        alive = alive && files.sample();
    }

    /** Whether it has to be read at every sample. One that is named for the first time has yet to be placed. */
    boolean busy() {
        return busySamples > 0 || (mentioned && !placed);
    }

    /** Leaves it unread for this sample, and returns the CPU time that it has probably used since the last read. */
    long pass() {
        return ++samplesUnread * usualNs;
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
        if (sinceStatNs >= STAT_EVERY_NS || (mentioned && !placed)) {
            sinceStatNs = 0;
            placed |= mentioned;
            changed |= files.sampleStat();
        }
        int samples = samplesUnread + 1;
        samplesUnread = 0;
        usualNs = files.cpuNs() / samples;
        busySamples = usualNs >= BUSY_NS ? BUSY_SAMPLES : Math.max(0, busySamples - 1);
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
