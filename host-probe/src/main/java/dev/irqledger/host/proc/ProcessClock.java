package dev.irqledger.host.proc;

import java.nio.file.Path;

/** The CPU time of all of a process's threads, at the cost of one read. */
public final class ProcessClock implements AutoCloseable {
    /** User and system time are each rounded down to this. */
    public static final long RESOLUTION_NS = CounterHistory.USER_TICK_NS;

    private final ProcText text = new ProcText();
    private final TaskStat fields = new TaskStat();
    private final ProcFile stat;
    private boolean alive;

    public ProcessClock(Path process) {
        this.stat = ProcFile.record(process.resolve("stat"));
    }

    public void sample() {
        alive = stat.readInto(text) && fields.parse(text);
    }

    /** Since the process began; 0 once it has ended. */
    public long totalNs() {
        return alive ? (fields.userTicks + fields.systemTicks) * RESOLUTION_NS : 0;
    }

    /** 0 once the process has ended, even if not yet reaped. */
    public int threads() {
        return !alive || (fields.zombie && fields.threads <= 1) ? 0 : fields.threads;
    }

    @Override
    public void close() {
        stat.close();
    }
}
