package dev.irqledger.sim;

import java.util.Objects;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** One stream of packets in a run, with the queue and the socket that each of its flows hashes to. */
final class Sender {
    private final LongSupplier times;
    private final Dice dice;
    private final RxQueue[] queueOfFlow;
    private final Socket[] socketOfFlow;
    private final long startNs;
    private final long spanNs;
    private final long sendNs;
    private final long sendInterruptNs;
    private final Device device;
    private final @Nullable Task local;
    private long freeNs;

    /** Loopback packets that are due, for which the sending task has not had the CPU. */
    long unsent;

    Sender(TrafficSpec spec, Machine machine, Dice dice) {
        device = machine.devices.get(spec.device.index);
        local = spec.sender == null ? null : machine.tasks.get(spec.sender.index);
        if (local != null && local.outbox == null) {
            local.outbox = new Outbox();
        }
        this.dice = dice;
        times = spec.arrivals.open(dice.split());
        sendNs = spec.sendNs;
        sendInterruptNs = spec.sendInterruptNs;
        startNs = spec.startNs;
        spanNs = spec.endNs - spec.startNs;
        queueOfFlow = new RxQueue[spec.flows];
        socketOfFlow = new Socket[spec.flows];
        for (int flow = 0; flow < spec.flows; flow++) {
            int queue = spec.queue == TrafficSpec.BY_HASH ? dice.below(device.queues.length) : spec.queue;
            queueOfFlow[flow] = device.queues[queue];
            socketOfFlow[flow] = machine.sockets[spec.sockets.get(dice.below(spec.sockets.size())).index];
        }
    }

    long nextNs() {
        long ns = Math.max(times.getAsLong(), freeNs - startNs);
        return ns >= spanNs ? Simulation.NEVER : startNs + ns;
    }

    void send(long nowNs) {
        if (local == null) {
            int flow = nextFlow();
            boolean raised = queueOfFlow[flow].arrive(socketOfFlow[flow], nowNs);
            freeNs = nowNs + sendNs + (raised ? sendInterruptNs : 0);
        } else {
            Objects.requireNonNull(local.outbox).add(this);
            local.wake(nowNs);
        }
    }

    void sendFrom(Cpu cpu, long nowNs) {
        device.queues[cpu.number].loopBack(socketOfFlow[nextFlow()], nowNs);
    }

    private int nextFlow() {
        return queueOfFlow.length == 1 ? 0 : dice.below(queueOfFlow.length);
    }
}
