package dev.irqledger.sim;

import dev.irqledger.scheduling.Priority;
import org.jspecify.annotations.Nullable;

/** NET_RX on one CPU: some rounds straight after an interrupt, ahead of every task, and the rest in ksoftirqd. */
final class Softirq implements BottomHalves {
    /** {@code MAX_SOFTIRQ_RESTART}. */
    private static final int MOST_ROUNDS = 10;

    private static final int ROUND_TICKS = 2;

    /**
     * Where kernel versions differ.
     *
     * @param limitNs no new round starts after this long, as counted in ticks
     * @param stopsForReschedule no new round starts once a task is due to take the CPU
     * @param waitsForDaemon nothing runs after an interrupt while ksoftirqd is runnable
     */
    record Rules(Priority daemonPriority, long limitNs, boolean stopsForReschedule, boolean waitsForDaemon) {}

    private final QueueLine pollList;
    private final Machine machine;
    private final Cpu cpu;
    private final Rules rules;
    private final Task daemon;
    private boolean running;
    private int rounds;
    private int budget;
    private long startTick;
    private long roundStartTick;

    Softirq(Machine machine, Cpu cpu, RxQueue[] queues, Rules rules) {
        pollList = new QueueLine(queues);
        this.machine = machine;
        this.cpu = cpu;
        this.rules = rules;
        daemon = machine.kernelThread("ksoftirqd/" + cpu.number, rules.daemonPriority(), cpu, this::begin);
    }

    @Override
    public void raise(RxQueue queue, long nowNs) {
        pollList.add(queue);
    }

    @Override
    public void interruptEnded() {
        if (!running && !(rules.waitsForDaemon() && daemon.runnable)) {
            begin();
        }
    }

    @Override
    public @Nullable RxQueue next(long nowNs) {
        if (running && (budget <= 0 || machine.ticks - roundStartTick >= ROUND_TICKS)) {
            if (mayRestart()) {
                beginRound();
            } else {
                running = false;
                daemon.wake(nowNs);
            }
        }
        return running ? pollList.take() : null;
    }

    @Override
    public void polled(RxQueue queue, int packets) {
        budget -= packets;
        if (queue.scheduled) {
            pollList.add(queue);
        }
        running &= !pollList.isEmpty();
    }

    private boolean begin() {
        running = !pollList.isEmpty();
        rounds = 0;
        startTick = machine.ticks;
        beginRound();
        return running;
    }

    private void beginRound() {
        rounds++;
        budget = machine.workload.budget;
        roundStartTick = machine.ticks;
    }

    private boolean mayRestart() {
        return rounds < MOST_ROUNDS
                && (machine.ticks - startTick) * machine.workload.tickNs < rules.limitNs()
                && !(rules.stopsForReschedule() && cpu.rescheduleDue);
    }
}
