package dev.irqledger.host.control;

import dev.irqledger.host.libc.LibC;
import java.io.IOException;

/** How Linux schedules one thread: its policy, its real-time priority (0 for the other policies) and its nice value. */
public record SchedulingClass(int policy, int realTimePriority, int nice) {
    public static final int OTHER = 0;
    public static final int FIFO = 1;
    public static final int ROUND_ROBIN = 2;
    public static final int IDLE = 5;
    public static final int DEADLINE = 6;

    private static final int RESET_ON_FORK = 0x4000_0000;
    private static final int PRIO_PROCESS = 0;

    public static SchedulingClass normal(int nice) {
        return new SchedulingClass(OTHER, 0, nice);
    }

    public static SchedulingClass fifo(int priority) {
        return new SchedulingClass(FIFO, priority, 0);
    }

    public static SchedulingClass of(int tid) throws IOException {
        String attempt = "read the priority of thread " + tid;
        int[] priority = new int[1];
        int policy = SystemCall.to(attempt, () -> LibC.sched_getscheduler(tid)) & ~RESET_ON_FORK;
        SystemCall.to(attempt, () -> LibC.sched_getparam(tid, priority));
        // -1 is a valid nice value, so only the calls above can tell that the thread is gone.
        return new SchedulingClass(policy, priority[0], LibC.getpriority(PRIO_PROCESS, tid));
    }

    /** A real-time policy, or a lower nice value, needs CAP_SYS_NICE. */
    public void applyTo(int tid) throws IOException {
        String attempt = "set thread " + tid + " to " + this;
        SystemCall.to(attempt, () -> LibC.sched_setscheduler(tid, policy, new int[] {realTimePriority}));
        SystemCall.to(attempt, () -> LibC.setpriority(PRIO_PROCESS, tid, nice));
    }

    @Override
    public String toString() {
        return switch (policy) {
            case FIFO -> "SCHED_FIFO " + realTimePriority;
            case ROUND_ROBIN -> "SCHED_RR " + realTimePriority;
            case IDLE -> "SCHED_IDLE";
            case DEADLINE -> "SCHED_DEADLINE";
            default -> "nice " + nice;
        };
    }
}
