package dev.irqledger.replay;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a thread behaves, as inferred from its steps.
 *
 * @param perPacketNs the CPU time that it takes for a datagram
 * @param work what is left of its own time; null if nothing is
 * @param absences when it stayed away from its sockets, in the columns of {@link RecordedAbsences}
 */
record Habits(long perPacketNs, @Nullable RecordedWork work, Series absences) {
    /** A non-blocking read, for a reader whose own time says nothing of its cost. */
    static final long READ_NS = 1_900;

    /** A thread that was runnable for this much of a step never slept in it; the rest is the error of sampling. */
    private static final double NEVER_SLEPT = 0.95;

    // A thread that mostly waited may have had little to do, so it keeps its recorded work. A real-time one waits only
    // for the throttle and its betters, which are simulated.
    private static final double SPINNING_SHARE = 0.8;
    private static final double THROTTLED_SHARE = 0.2;

    /** Finer jobs than one in this time would cost events and change nothing. */
    private static final long LEAST_JOB_GAP_NS = 100_000;

    private static final double GOLDEN_RATIO = 0.6180339887;

    /** {@code ownNs} is the thread's own time by the ledger, which its steps are scaled to. */
    static Habits of(Script script, int id, ThreadPart thread, long ownNs, boolean realTime, List<SocketPart> sockets) {
        var evidence = new Evidence(script, thread, realTime, sockets);
        long perPacketNs = evidence.perPacketNs(ownNs);
        Series work = evidence.work(perPacketNs, ownNs);
        return new Habits(
                perPacketNs,
                work.rows() == 0 ? null : new RecordedWork(script.steps(), work, id * GOLDEN_RATIO % 1),
                evidence.absences());
    }

    /** One thread's counters, and the worst of its sockets', for every step. */
    private static final class Evidence {
        private final Steps steps;
        private final boolean reader;
        private final double leastSpinningShare;
        private final long[] onCpuNs;
        private final long[] ownNs;
        private final long[] slices;
        private final long[] reads;
        private final long[] waitNs;
        private final long[] asleepNs;
        private final long[] unreadNs;
        private final long[] stretches;
        private final long[] late;
        private final long[] backloggedNs;
        private final long[] pauseNs;
        private final long[] pauses;

        Evidence(Script script, ThreadPart thread, boolean realTime, List<SocketPart> sockets) {
            steps = script.steps();
            int count = steps.count();
            reader = !sockets.isEmpty();
            ownNs = thread.series.column(ThreadPart.OWN_NS, count);
            slices = thread.series.column(ThreadPart.SLICES, count);
            reads = reader ? thread.series.column(ThreadPart.READS, count) : new long[count];
            waitNs = thread.series.column(ThreadPart.WAIT_NS, count);
            onCpuNs = thread.series.column(ThreadPart.ON_CPU_NS, count);
            asleepNs = spreadWaits();
            leastSpinningShare = realTime ? THROTTLED_SHARE : SPINNING_SHARE;
            unreadNs = worst(sockets, SocketPart.UNREAD_NS);
            stretches = worst(sockets, SocketPart.STRETCHES);
            late = worst(sockets, SocketPart.LATE);
            backloggedNs = worst(sockets, SocketPart.BACKLOGGED_NS);
            pauseNs = script.pauses.column(Script.PAUSE_NS, count);
            pauses = script.pauses.column(Script.PAUSES, count);
        }

        /**
         * Linux books a wait only when it ends, so a long one is moved back over the steps that it took. A thread with
         * such waits that does not run in the last steps is taken to be in one more. Returns the time left for sleep.
         */
        private long[] spreadWaits() {
            long[] leftNs = new long[onCpuNs.length];
            long openWaitNs = Arrays.stream(waitNs).max().orElse(0);
            long carriedNs = 0;
            for (int step = onCpuNs.length - 1; step > 0; step--) {
                long offCpuNs = Math.max(0, steps.lengthNs(step) - onCpuNs[step]);
                carriedNs += waitNs[step];
                if (openWaitNs > steps.lengthNs(step)) {
                    carriedNs += offCpuNs;
                }
                openWaitNs = onCpuNs[step] > 0 ? 0 : openWaitNs;
                waitNs[step] = Math.min(carriedNs, offCpuNs);
                carriedNs -= waitNs[step];
                leftNs[step] = offCpuNs - waitNs[step];
            }
            return leftNs;
        }

        private long[] worst(List<SocketPart> sockets, int column) {
            long[] values = new long[steps.count()];
            for (SocketPart socket : sockets) {
                for (int row = 0; row < socket.lag.rows(); row++) {
                    int step = socket.lag.step(row);
                    values[step] = Math.max(values[step], socket.lag.get(row, column));
                }
            }
            return values;
        }

        /** Whether it never slept although no datagram was waiting: it computed, or it polled. */
        private boolean spun(int step) {
            boolean behind = backloggedNs[step] > 0 || stretches[step] > 0;
            boolean ran = onCpuNs[step] > leastSpinningShare * steps.lengthNs(step);
            return step > 0 && ran && !behind && asleepNs[step] <= (1 - NEVER_SLEPT) * steps.lengthNs(step);
        }

        /** The cost of the median datagram, which warm-up and other work leave alone, but no more than the mean. */
        long perPacketNs(long totalOwnNs) {
            List<Integer> cheapestFirst = IntStream.range(1, reads.length)
                    .filter(step -> reads[step] > 0 && !spun(step))
                    .boxed()
                    .sorted(Comparator.comparingDouble(step -> (double) ownNs[step] / reads[step]))
                    .toList();
            long allReads = Arrays.stream(reads).sum();
            long usable = cheapestFirst.stream().mapToLong(step -> reads[step]).sum();
            long medianNs = READ_NS;
            long seen = 0;
            // The first and last steps of a thread that polls are not full ones, and must not speak for it.
            for (int i = 0; usable > (allReads - reads[0]) / 2 && 2 * seen < usable; i++) {
                int step = cheapestFirst.get(i);
                medianNs = ownNs[step] / reads[step];
                seen += reads[step];
            }
            return Math.min(medianNs, totalOwnNs / Math.max(1, allReads));
        }

        Series work(long perPacketNs, long totalOwnNs) {
            long[] restNs = new long[ownNs.length];
            Arrays.setAll(restNs, step -> Math.max(0, ownNs[step] - perPacketNs * reads[step]));
            long totalRestNs = totalOwnNs - perPacketNs * Arrays.stream(reads).sum();
            double scale =
                    (double) totalRestNs / Math.max(1, Arrays.stream(restNs).sum());
            var work = new Series(2);
            for (int step = 1; step < restNs.length; step++) {
                long ns = Math.round(restNs[step] * scale);
                long jobs = Math.min(Math.min(ns, reader ? 1 : slices[step]), steps.lengthNs(step) / LEAST_JOB_GAP_NS);
                if (ns > 0) {
                    work.add(step, RecordedWork.WORK_NS, ns);
                    work.add(step, RecordedWork.JOBS, spun(step) ? 0 : Math.max(1, jobs));
                }
            }
            return work;
        }

        /** Only time in which the thread slept can be an absence; what it spent running or waiting is simulated. */
        Series absences() {
            var absences = new Series(RecordedAbsences.COLUMNS);
            for (int step = 1; reader && step < reads.length; step++) {
                boolean backlogged = 2 * backloggedNs[step] > steps.lengthNs(step);
                if (backlogged && reads[step] > 0) {
                    absences.add(step, RecordedAbsences.PACE_NS, asleepNs[step] / reads[step]);
                    continue;
                }
                long neededNs = Math.max(pauseNs[step], unreadNs[step] + backloggedNs[step] - waitNs[step]);
                long count = Math.max(1, Math.max(stretches[step], pauses[step]));
                long awayNs = Math.min(asleepNs[step], neededNs) / count;
                if (awayNs > 0) {
                    absences.add(step, RecordedAbsences.AWAY_NS, awayNs);
                    absences.add(step, RecordedAbsences.STRETCHES, count);
                    long slackNs = steps.lengthNs(step) / count - awayNs;
                    absences.add(step, RecordedAbsences.OFFSET_NS, late[step] > 0 ? slackNs : 0);
                }
            }
            return absences;
        }
    }
}
