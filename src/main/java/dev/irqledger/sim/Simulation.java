package dev.irqledger.sim;

import dev.irqledger.scheduling.Predictor;
import org.jspecify.annotations.Nullable;

/** One run of a workload, which can be stopped, read and continued. {@link Workload#run} does it in one step. */
public final class Simulation {
    /** A time that never comes, or an amount of work that never ends. */
    public static final long NEVER = Long.MAX_VALUE;

    private final Policy policy;
    private final Predictor predictor;
    private final Machine machine;
    private final Sender[] senders;
    private final Calendar arrivals;
    private long nowNs;

    /** Sets up the run at time 0. Only {@link Policy#ISA} uses the predictor. */
    public Simulation(Workload workload, Policy policy, Predictor predictor, @Nullable ScheduleListener listener) {
        this.policy = policy;
        this.predictor = predictor;
        machine = new Machine(workload, policy.create(), predictor, listener);
        senders = new Sender[workload.traffic.size()];
        arrivals = new Calendar(senders.length);
        var dice = new Dice(workload.seed);
        for (int i = 0; i < senders.length; i++) {
            senders[i] = new Sender(workload.traffic.get(i), machine, dice.split());
            arrivals.set(i, senders[i].nextNs());
        }
    }

    /** Runs on to a time, or to the workload's end if that is sooner. Where a run is stopped changes nothing in it. */
    public void runUntil(long untilNs) {
        nowNs = Math.max(nowNs, Math.min(untilNs, machine.workload.durationNs));
        boolean more = true;
        while (more) {
            more = takeEvent(nowNs);
        }
        for (Cpu cpu : machine.cpus) {
            cpu.advance(nowNs);
        }
    }

    /** Returns the books as they stand. */
    public Run result() {
        return new Tally(machine, nowNs).run(policy, predictor);
    }

    /** Of events at one time, timers come first and packets last. A packet due at the very end is not sent. */
    private boolean takeEvent(long endNs) {
        long timerNs = machine.timers.earliestNs();
        long cpuNs = machine.cpuEvents.earliestNs();
        long arrivalNs = arrivals.earliestNs();
        if (arrivalNs < cpuNs && arrivalNs < timerNs) {
            if (arrivalNs >= endNs) {
                return false;
            }
            int sender = arrivals.earliest();
            senders[sender].send(arrivalNs);
            arrivals.set(sender, senders[sender].nextNs());
        } else if (Math.min(cpuNs, timerNs) > endNs) {
            return false;
        } else if (cpuNs < timerNs) {
            machine.cpus[machine.cpuEvents.earliest()].run(cpuNs, Math.min(arrivalNs, endNs));
        } else {
            machine.timers.ring(timerNs);
        }
        return true;
    }
}
