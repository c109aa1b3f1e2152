package dev.irqledger.sim;

import java.util.function.LongSupplier;

/** One stream of packets in a run, with the queue and the socket that each of its flows hashes to. */
final class Sender {
    private final LongSupplier times;
    private final Dice dice;
    private final RxQueue[] queueOfFlow;
    private final Socket[] socketOfFlow;
    private final long startNs;
    private final long spanNs;

    Sender(TrafficSpec spec, Device device, Socket[] sockets, Dice dice) {
        this.dice = dice;
        times = spec.arrivals.open(dice.split());
        startNs = spec.startNs;
        spanNs = spec.endNs - spec.startNs;
        queueOfFlow = new RxQueue[spec.flows];
        socketOfFlow = new Socket[spec.flows];
        for (int flow = 0; flow < spec.flows; flow++) {
            int queue = spec.queue == TrafficSpec.BY_HASH ? dice.below(device.queues.length) : spec.queue;
            queueOfFlow[flow] = device.queues[queue];
            socketOfFlow[flow] = sockets[spec.sockets.get(dice.below(spec.sockets.size())).index];
        }
    }

    long nextNs() {
        long ns = times.getAsLong();
        return ns >= spanNs ? Simulation.NEVER : startNs + ns;
    }

    void send(long nowNs) {
        int flow = queueOfFlow.length == 1 ? 0 : dice.below(queueOfFlow.length);
        queueOfFlow[flow].arrive(socketOfFlow[flow], nowNs);
    }
}
