package dev.irqledger.sim;

import org.jspecify.annotations.Nullable;

/**
 * Decides which task each CPU runs. Real-time tasks go by priority. Normal tasks go in rounds, in each of which a task
 * has one timeslice. A task that may use several CPUs waits in one queue for all of them, so none idles while it waits.
 */
final class Scheduler {
    private static final int IDLE_ORDER = -1;

    private final Cpu[] cpus;
    private final long switchNs;
    private final RunQueue movable = new RunQueue();
    private long turns;

    Scheduler(Cpu[] cpus, long switchNs) {
        this.cpus = cpus;
        this.switchNs = switchNs;
    }

    /** Takes in a task that has just become runnable. It may not have left its CPU yet. */
    void admit(Task task, long nowNs) {
        sendToBack(task);
        if (!task.onCpu) {
            queueOf(task).add(task);
            preemptFor(task, nowNs);
        }
    }

    void sendToBack(Task task) {
        task.turn = turns++;
    }

    /** Returns the task that the CPU would run if it chose now. */
    @Nullable
    Task best(Cpu cpu) {
        Task current = cpu.current;
        Task best = current != null && current.runnable && cpu.mayRun(current) ? current : null;
        for (int i = 0; i < candidates(cpu); i++) {
            Task task = candidate(cpu, i);
            if (task != null && (best == null || task.before(best))) {
                best = task;
            }
        }
        return best;
    }

    /** Returns the highest rank among the application's tasks that want this CPU. */
    int highestRank(Cpu cpu) {
        Task current = cpu.current;
        int rank = current != null && current.runnable && current.chore == null ? current.rank : 0;
        for (int i = 0; i < candidates(cpu); i++) {
            Task task = candidate(cpu, i);
            if (task != null && task.chore == null) {
                rank = Math.max(rank, task.rank);
            }
        }
        return rank;
    }

    /** Makes a scheduling decision, and the context switch if it calls for one. */
    void reschedule(Cpu cpu, long nowNs) {
        cpu.rescheduleDue = false;
        Task next = best(cpu);
        if (next != null && next.expired()) {
            beginRound(cpu);
            next = best(cpu);
        }
        Task previous = cpu.current;
        if (next != previous) {
            if (previous != null) {
                previous.onCpu = false;
                if (previous.runnable) {
                    queueOf(previous).add(previous);
                }
            }
            if (next != null) {
                queueOf(next).remove(next);
                next.onCpu = true;
                if (!next.pinned) {
                    next.cpu = cpu;
                }
                next.stepNs += switchNs;
            }
            cpu.current = next;
        }
        if (movable.size() > 0) {
            placeWaiting(nowNs);
        }
    }

    /** Most waiting tasks would win on no CPU. One look at the CPUs shows which, and saves a look for each. */
    private void placeWaiting(long nowNs) {
        int least = Integer.MAX_VALUE;
        for (Cpu cpu : cpus) {
            least = Math.min(least, load(cpu));
        }
        for (int i = 0; i < movable.size(); i++) {
            if (movable.get(i).order > least) {
                preemptFor(movable.get(i), nowNs);
            }
        }
    }

    /** Every task that wants the CPU has used up its timeslice: skip to the first round in which one has time again. */
    private void beginRound(Cpu cpu) {
        Task current = cpu.current;
        boolean stays = current != null && current.runnable && current.expired();
        long rounds = current != null && stays ? current.roundsToRefill() : Long.MAX_VALUE;
        for (int i = 0; i < candidates(cpu); i++) {
            Task task = candidate(cpu, i);
            rounds = task == null ? rounds : Math.min(rounds, task.roundsToRefill());
        }
        for (int i = 0; i < candidates(cpu); i++) {
            Task task = candidate(cpu, i);
            if (task != null) {
                task.refill(rounds);
            }
        }
        if (current != null && stays) {
            current.refill(rounds);
        }
        cpu.rounds += rounds;
    }

    /** Asks the least busy CPU that the task may use to choose again, if the task would win there. */
    private void preemptFor(Task task, long nowNs) {
        Cpu target = task.cpu;
        int least = load(target, task);
        for (int i = 0; !task.pinned && i < cpus.length && least > IDLE_ORDER; i++) {
            int load = task.allowed.get(i) ? load(cpus[i], task) : least;
            if (load < least) {
                least = load;
                target = cpus[i];
            }
        }
        if (least < task.order) {
            target.rescheduleDue = true;
            target.poke(nowNs);
        }
    }

    private static int load(Cpu cpu, Task task) {
        return cpu.mayRun(task) ? load(cpu) : Integer.MAX_VALUE;
    }

    /** A CPU that is about to choose anyway counts as full, so that two tasks woken at once go to two CPUs. */
    private static int load(Cpu cpu) {
        if (cpu.rescheduleDue) {
            return Integer.MAX_VALUE;
        }
        if (cpu.current == null) {
            return cpu.polling() ? IDLE_ORDER + 1 : IDLE_ORDER;
        }
        return cpu.current.order;
    }

    private int candidates(Cpu cpu) {
        return cpu.waiting.size() + movable.size();
    }

    /** Returns one of the waiting tasks, or null if it cannot run on this CPU now. */
    private @Nullable Task candidate(Cpu cpu, int index) {
        int pinned = cpu.waiting.size();
        Task task = index < pinned ? cpu.waiting.get(index) : movable.get(index - pinned);
        return cpu.mayRun(task) && (index < pinned || task.allowed.get(cpu.number)) ? task : null;
    }

    private RunQueue queueOf(Task task) {
        return task.pinned ? task.cpu.waiting : movable;
    }
}
