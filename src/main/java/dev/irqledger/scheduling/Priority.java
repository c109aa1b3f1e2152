package dev.irqledger.scheduling;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A Linux scheduling class and a level in it. Priorities are ordered by {@link #rank}, so FIFO and
 * round-robin at one level compare as equal, as they do in the kernel.
 *
 * @param level 1 to 99 for the real-time classes, the nice value for {@code NORMAL}, 0 for {@code IDLE}
 */
public record Priority(Kind kind, int level) implements Comparable<Priority> {
    /** Below every task that wants the CPU. */
    public static final Priority IDLE = new Priority(Kind.IDLE, 0);

    /** What a thread has unless someone changes it: nice 0. */
    public static final Priority NORMAL = nice(0);

    /** One more than the highest {@link #rank}. */
    public static final int RANKS = 140;

    /** The scheduling classes. */
    public enum Kind {
        IDLE,
        NORMAL,
        FIFO,
        RR
    }

    /** Refuses a level that Linux would refuse. */
    public Priority {
        if (kind == Kind.NORMAL && (level < -20 || level > 19)) {
            throw new IllegalArgumentException("nice runs from -20 to 19, not " + level);
        }
        if ((kind == Kind.FIFO || kind == Kind.RR) && (level < 1 || level > 99)) {
            throw new IllegalArgumentException("a real-time priority runs from 1 to 99, not " + level);
        }
    }

    /** Returns SCHED_OTHER at a nice value. */
    public static Priority nice(int nice) {
        return new Priority(Kind.NORMAL, nice);
    }

    /** Returns SCHED_FIFO at a level. */
    public static Priority fifo(int level) {
        return new Priority(Kind.FIFO, level);
    }

    /** Returns SCHED_RR at a level. */
    public static Priority roundRobin(int level) {
        return new Priority(Kind.RR, level);
    }

    /** Reads the form that {@link #toString} writes. {@code normal} stands for nice 0. */
    public static Priority parse(String text) {
        Matcher form = Pattern.compile("(fifo|rr|nice)[: ] ?([-+]?[0-9]{1,9})|normal|idle")
                .matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!form.matches()) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not a priority; write fifo:50, rr:10, nice:-5, normal or idle");
        }
        if (form.group(1) == null) {
            return form.group().equals("idle") ? IDLE : NORMAL;
        }
        int level = Integer.parseInt(form.group(2));
        return switch (form.group(1)) {
            case "fifo" -> fifo(level);
            case "rr" -> roundRobin(level);
            default -> nice(level);
        };
    }

    /** Returns whether this is SCHED_FIFO or SCHED_RR. */
    public boolean realTime() {
        return kind == Kind.FIFO || kind == Kind.RR;
    }

    /** Returns the place on one scale: 0 for idle, 1 to 40 for nice 19 to -20, 41 to 139 for real time. */
    public int rank() {
        if (kind == Kind.NORMAL) {
            return 20 - level;
        }
        return kind == Kind.IDLE ? 0 : 40 + level;
    }

    /** ISA's test: a bottom half runs only if its priority is strictly above the running task's. */
    public boolean above(Priority other) {
        return rank() > other.rank();
    }

    @Override
    public int compareTo(Priority other) {
        return Integer.compare(rank(), other.rank());
    }

    /** Returns the form that users read and write: {@code fifo:50}, {@code rr:10}, {@code nice:0} or {@code idle}. */
    @Override
    public String toString() {
        return switch (kind) {
            case IDLE -> "idle";
            case NORMAL -> "nice:" + level;
            case FIFO -> "fifo:" + level;
            case RR -> "rr:" + level;
        };
    }
}
