package dev.irqledger.sim;

import org.jspecify.annotations.Nullable;

/**
 * One CPU in a run. At each event it books the time since the last one to what it was doing, then finds the most
 * urgent thing to do next and puts that thing's end in the calendar.
 */
final class Cpu {
    // Plain ints, as storing an enum costs a write barrier. STEP and JOB are the two kinds of task work.
    private static final int TIMER = 0;
    private static final int TOP_HALF = 1;
    private static final int BOTTOM_HALF = 2;
    private static final int STEP = 3;
    private static final int IDLE = 4;
    private static final int JOB = 5;
    private static final Activity[] ACTIVITIES = {
        Activity.TIMER, Activity.TOP_HALF, Activity.BOTTOM_HALF, Activity.TASK, Activity.IDLE, Activity.TASK
    };

    final int number;
    final RunQueue waiting = new RunQueue();
    final Poll poll;
    private final Machine machine;
    private final Scheduler scheduler;
    private final Calendar calendar;
    private final Timers timers;
    private final Costs costs;
    private final RealTimeThrottle throttle;
    private final @Nullable ScheduleListener listener;
    private RxQueue[] queues = {};
    private QueueLine interrupting = new QueueLine(queues);
    private BottomHalves bottomHalves = BottomHalves.NONE;

    @Nullable
    Task current;

    boolean rescheduleDue;

    /** How many of its queues have a bottom half pending or running. */
    int scheduledQueues;

    /** The rounds of timeslices begun so far. */
    long rounds;

    private int doing = IDLE;
    private boolean inverted;
    private boolean deciding;
    private long sinceNs;
    private long timerLeftNs;
    private long topHalfLeftNs;

    long interrupts;
    long topHalfNs;
    long idleNs;
    long inversionNs;

    /** Receive work that found no task on the CPU. */
    long idlePaidNs;

    Cpu(int number, Machine machine, @Nullable ScheduleListener listener) {
        this.number = number;
        this.machine = machine;
        this.listener = listener;
        scheduler = machine.scheduler;
        calendar = machine.cpuEvents;
        timers = machine.timers;
        costs = machine.workload.costs;
        throttle = new RealTimeThrottle(machine.workload.realTimeRuntimeNs, machine.workload.realTimePeriodNs);
        poll = new Poll(this, costs);
    }

    /** Gives the CPU its receive queues, and the policy's way of serving them. */
    void serve(RxQueue[] served, BottomHalves runner) {
        queues = served;
        for (int place = 0; place < served.length; place++) {
            served[place].placeOnCpu = place;
        }
        interrupting = new QueueLine(served);
        bottomHalves = runner;
    }

    boolean mayRun(Task task) {
        return !(task.realTime && throttle.throttled);
    }

    boolean polling() {
        return poll.active;
    }

    /** Makes the CPU look again at what to do, before time moves on. */
    void poke(long nowNs) {
        if (!deciding) {
            calendar.set(number, nowNs);
        }
    }

    /** Takes its event, and then its next ones for as long as they come before a limit and all other events. */
    void run(long fromNs, long limitNs) {
        deciding = true;
        calendar.set(number, Simulation.NEVER);
        long nowNs = fromNs;
        do {
            advance(nowNs);
            nowNs = endOf(choose(nowNs), nowNs);
        } while (nowNs <= limitNs && nowNs < calendar.earliestNs() && nowNs < timers.earliestNs());
        deciding = false;
        calendar.set(number, nowNs);
    }

    void interrupt(RxQueue queue, long nowNs) {
        deciding = true;
        advance(nowNs);
        interrupts++;
        if (interrupting.isEmpty()) {
            topHalfLeftNs = costs.entryNs;
        }
        interrupting.add(queue);
        dispatch(nowNs);
    }

    void tick(long nowNs) {
        deciding = true;
        advance(nowNs);
        long handled = poll.endTick(machine.interruptsPerTick);
        Task task = current;
        if (task != null) {
            task.ticks++;
            long moved =
                    machine.policy.settlesInterrupts() ? task.account.settle(handled, machine.interruptsPerTick) : 0;
            if (task.spend((1 + moved) * machine.workload.tickNs)) {
                scheduler.sendToBack(task);
                rescheduleDue = true;
            }
        }
        rescheduleDue |= throttle.changesAt(nowNs);
        timerLeftNs += costs.tickNs;
        bottomHalves.interruptEnded();
        dispatch(nowNs);
    }

    /** Books the time since the last event, and winds up whatever has ended. */
    void advance(long nowNs) {
        long ns = nowNs - sinceNs;
        Task task = current;
        if (listener != null && ns > 0) {
            listener.span(number, sinceNs, nowNs, ACTIVITIES[doing], task == null ? null : task.name);
        }
        sinceNs = nowNs;
        if (inverted) {
            inversionNs += ns;
        }
        if (task != null && task.realTime) {
            throttle.usedNs += ns;
        }
        if (doing == BOTTOM_HALF || doing == TOP_HALF) {
            receive(task, ns, nowNs);
        } else {
            work(task, ns, nowNs);
        }
    }

    private void work(@Nullable Task task, long ns, long nowNs) {
        if (doing == TIMER) {
            timerLeftNs -= ns;
        }
        if (task == null) {
            idleNs += ns;
            return;
        }
        task.ownNs += ns;
        if (doing == STEP) {
            task.stepNs -= ns;
        } else if (doing == JOB && task.jobs != null) {
            task.jobs.worked(ns, nowNs);
        }
    }

    private void receive(@Nullable Task task, long ns, long nowNs) {
        if (task == null) {
            idlePaidNs += ns;
        } else {
            task.paidNs += ns;
        }
        if (doing == TOP_HALF) {
            topHalf(ns, nowNs);
        } else if (poll.worked(ns, nowNs)) {
            poll.end(bottomHalves);
        }
    }

    private void topHalf(long ns, long nowNs) {
        interrupting.first().unclaimedNs += ns;
        topHalfNs += ns;
        topHalfLeftNs -= ns;
        if (topHalfLeftNs == 0) {
            topHalfLeftNs = costs.entryNs;
            raise(interrupting.take(), nowNs);
        }
    }

    void raise(RxQueue queue, long nowNs) {
        queue.scheduled = true;
        scheduledQueues++;
        bottomHalves.raise(queue, nowNs);
        bottomHalves.interruptEnded();
    }

    private void dispatch(long nowNs) {
        long ns = choose(nowNs);
        deciding = false;
        calendar.set(number, endOf(ns, nowNs));
    }

    private static long endOf(long ns, long nowNs) {
        return ns >= Simulation.NEVER - nowNs ? Simulation.NEVER : nowNs + ns;
    }

    /** Sets what the CPU does from now, and returns how long that takes if nothing intervenes. */
    private long choose(long nowNs) {
        if (timerLeftNs > 0) {
            return begin(TIMER, timerLeftNs, false);
        }
        if (!interrupting.isEmpty()) {
            return begin(TOP_HALF, topHalfLeftNs, false);
        }
        while (!poll.active) {
            RxQueue queue = scheduledQueues == 0 ? null : bottomHalves.next(nowNs);
            Task task = current;
            if (queue != null) {
                if (!poll.begin(queue, scheduler.highestRank(this))) {
                    poll.end(bottomHalves);
                }
            } else if (rescheduleDue) {
                scheduler.reschedule(this, nowNs);
            } else if (task == null) {
                return begin(IDLE, Simulation.NEVER, false);
            } else if (task.stepNs > 0) {
                return begin(STEP, task.stepNs, holdsUpPackets(task));
            } else if (!takesMoreWork(task, nowNs)) {
                long ns = task.jobs == null ? 0 : task.jobs.availableNs(nowNs);
                if (ns > 0) {
                    return begin(JOB, ns, holdsUpPackets(task));
                }
                task.sleep();
                rescheduleDue = true;
            }
        }
        return begin(BOTTOM_HALF, poll.leftNs, poll.holdsUpTask());
    }

    /** A task that has just become a waiter can lift a bottom half, so that too calls for another look. */
    private boolean takesMoreWork(Task task, long nowNs) {
        if (task.outbox != null && task.outbox.send(this, nowNs)) {
            return true;
        }
        if (task.reader != null && task.reader.ready()) {
            return task.reader.read(nowNs) || task.jobs != null;
        }
        return task.chore != null && task.chore.getAsBoolean();
    }

    private long begin(int activity, long ns, boolean inversion) {
        doing = activity;
        inverted = inversion;
        return ns;
    }

    private boolean holdsUpPackets(Task task) {
        if (scheduledQueues == 0) {
            return false;
        }
        for (RxQueue queue : queues) {
            if (queue.scheduled && queue.ownerRank > task.rank) {
                return task.chore == null;
            }
        }
        return false;
    }
}
