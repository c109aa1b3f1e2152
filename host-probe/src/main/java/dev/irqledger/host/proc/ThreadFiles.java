package dev.irqledger.host.proc;

import java.io.IOException;
import java.nio.file.Path;

/**
 * One thread's {@code schedstat}, {@code stat} and {@code status}, from the cheapest to the dearest. Each sampling
 * method returns false once the thread has ended, even if another has taken its id.
 */
public final class ThreadFiles implements AutoCloseable {
    private final Path task;
    private final int tid;
    private final ProcText text;
    private final ProcFile schedstat;
    private final ProcFile stat;
    private final TaskStat fields = new TaskStat();

    private boolean sampled;
    private long totalCpuNs;
    private long totalWaitNs;
    private long totalTimeslices;
    private long cpuNs;
    private long waitNs;
    private long timeslices;
    private int namespaceTid;

    ThreadFiles(Path task, int tid, ProcText text) {
        this.task = task;
        this.tid = tid;
        this.text = text;
        this.schedstat = ProcFile.record(task.resolve("schedstat"));
        this.stat = ProcFile.record(task.resolve("stat"));
        this.namespaceTid = tid;
    }

    /** The files of the calling thread, which any other may then read. */
    public static ThreadFiles ofCaller() throws IOException {
        Path task = Path.of("/proc/thread-self").toRealPath();
        return new ThreadFiles(task, Integer.parseInt(String.valueOf(task.getFileName())), new ProcText());
    }

    /** Reads CPU time and run-queue wait. On a kernel with no {@code schedstat}, CPU time comes from {@code stat}. */
    public boolean sample() {
        if (schedstat.readInto(text) && text.nextLine()) {
            long cpu = text.decimal();
            long wait = text.decimal();
            long slices = text.decimal();
            // With scheduler statistics switched off, older kernels print "0 0 0".
            if (cpu > 0) {
                advance(cpu, wait, slices);
                return true;
            }
        }
        boolean alive = sampleStat();
        advance(alive ? userNs() + systemNs() : 0, 0, 0);
        return alive;
    }

    private void advance(long cpu, long wait, long slices) {
        cpuNs = sampled ? Math.max(0, cpu - totalCpuNs) : 0;
        waitNs = sampled ? Math.max(0, wait - totalWaitNs) : 0;
        timeslices = sampled ? Math.max(0, slices - totalTimeslices) : 0;
        totalCpuNs = Math.max(totalCpuNs, cpu);
        totalWaitNs = Math.max(totalWaitNs, wait);
        totalTimeslices = Math.max(totalTimeslices, slices);
        sampled = true;
    }

    /** Reads the name, start time, last CPU, user and system time, policy and priorities. */
    public boolean sampleStat() {
        return stat.readInto(text) && fields.parse(text);
    }

    /** Reads the id in the thread's own PID namespace. This one allocates. */
    public boolean sampleStatus() {
        try (ProcFile status = ProcFile.record(task.resolve("status"))) {
            // The file is opened by id, so the one that is kept open has to vouch that the thread is still the same.
            if (!sampleStat() || !status.readInto(text)) {
                return false;
            }
        }
        while (text.nextLine()) {
            if (text.take("NSpid:")) {
                for (long id = text.decimal(); id > 0 && id <= Integer.MAX_VALUE; id = text.decimal()) {
                    namespaceTid = (int) id;
                }
            }
        }
        return true;
    }

    /** The id under which this procfs lists the thread. */
    public int tid() {
        return tid;
    }

    /** CPU time between the last two samples. For a thread that is on a CPU the kernel updates it once a tick. */
    public long cpuNs() {
        return cpuNs;
    }

    /** Time spent runnable but waiting for a CPU, between the last two samples. It is booked when the wait ends. */
    public long waitNs() {
        return waitNs;
    }

    /** How often the thread was put on a CPU between the last two samples. */
    public long timeslices() {
        return timeslices;
    }

    /** CPU time since the thread began. */
    public long totalCpuNs() {
        return totalCpuNs;
    }

    /** Run-queue wait since the thread began. */
    public long totalWaitNs() {
        return totalWaitNs;
    }

    /** The kernel's name for the thread: at most 15 bytes of Java's. The same instance until it changes. */
    public String comm() {
        return fields.name;
    }

    /** When the thread began, in hundredths of a second since boot. With the id, it names a thread for good. */
    public long startTicks() {
        return fields.startTicks;
    }

    public int lastCpu() {
        return fields.lastCpu;
    }

    /** User time since the thread began. Under tick accounting the split from system time is sampled. */
    public long userNs() {
        return fields.userTicks * CounterHistory.USER_TICK_NS;
    }

    public long systemNs() {
        return fields.systemTicks * CounterHistory.USER_TICK_NS;
    }

    /** 0 normal, 1 FIFO, 2 round-robin, 3 batch, 5 idle, 6 deadline. */
    public int policy() {
        return fields.policy;
    }

    public int realTimePriority() {
        return fields.realTimePriority;
    }

    public int nice() {
        return fields.nice;
    }

    /** The id that the thread itself sees, which differs from {@link #tid()} in a container. */
    public int namespaceTid() {
        return namespaceTid;
    }

    @Override
    public void close() {
        schedstat.close();
        stat.close();
    }
}
