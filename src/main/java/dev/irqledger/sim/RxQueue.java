package dev.irqledger.sim;

import dev.irqledger.scheduling.OwnerPredictor;
import dev.irqledger.scheduling.Priority;
import dev.irqledger.scheduling.WaiterHeap;
import java.util.stream.IntStream;

/** One receive queue: a finite ring, and an interrupt that stays masked from the top half until a poll drains the ring. */
final class RxQueue {
    private static final int SOCKET_BITS = 16;
    static final int MAX_SOCKETS = 1 << SOCKET_BITS;
    private static final Priority[] BY_RANK = IntStream.range(0, Priority.RANKS)
            .mapToObj(r -> r == 0 ? Priority.IDLE : r <= 40 ? Priority.nice(20 - r) : Priority.fifo(r - 40))
            .toArray(Priority[]::new);

    final DeviceSpec spec;
    final Cpu cpu;
    final int number;
    private final WaiterHeap waiters;
    private final OwnerPredictor predictor;
    private final Socket[] sockets;
    private final Timers timers;
    private final int timer;
    private final PacketFifo ring;
    private final Dice dice;
    private final int[] packetsByOwnerRank = new int[Priority.RANKS];
    int placeOnCpu;
    private boolean masked;
    private long nextInterruptNs;

    /** Whether the bottom half is pending or running. */
    boolean scheduled;

    /** The highest rank among the owners of the packets in the ring: the truth that predictors guess at. */
    int ownerRank;

    /** Receive work that no packet has been given yet. The next to leave the ring takes it, as the one that set it off. */
    long unclaimedNs;

    RxQueue(DeviceSpec spec, int number, WaiterHeap waiters, OwnerPredictor predictor, Machine machine) {
        this.spec = spec;
        this.number = number;
        this.waiters = waiters;
        this.predictor = predictor;
        cpu = machine.cpus[spec.queueCpus[number]];
        sockets = machine.sockets;
        timers = machine.timers;
        timer = timers.add(this::interrupt);
        ring = new PacketFifo(spec.ring);
        dice = new Dice(machine.workload.seed - timer);
    }

    /** Returns whether the packet raises an interrupt. */
    boolean arrive(Socket socket, long nowNs) {
        boolean raises = store(socket, nowNs) && !masked;
        if (raises) {
            masked = true;
            long dueNs = Math.max(nowNs + spec.interruptLatencyNs + jitterNs(), nextInterruptNs);
            if (dueNs == nowNs) {
                interrupt(nowNs);
            } else {
                timers.set(timer, dueNs);
            }
        }
        return raises;
    }

    private long jitterNs() {
        return spec.interruptJitterNs == 0 ? 0 : (long) (spec.interruptJitterNs * dice.exponential());
    }

    /** {@code netif_rx} in a send on this CPU: no interrupt, and the bottom half is due as the call returns. */
    void loopBack(Socket socket, long nowNs) {
        if (store(socket, nowNs) && !masked) {
            masked = true;
            cpu.raise(this, nowNs);
        }
    }

    private boolean store(Socket socket, long nowNs) {
        socket.offered++;
        if (!ring.offer(nowNs << SOCKET_BITS | socket.index)) {
            socket.droppedAtRing++;
            return false;
        }
        packetsByOwnerRank[socket.ownerRank]++;
        if (socket.ownerRank > ownerRank) {
            ownerRank = socket.ownerRank;
            if (scheduled) {
                cpu.poke(nowNs);
            }
        }
        return true;
    }

    private void interrupt(long nowNs) {
        nextInterruptNs = nowNs + spec.interruptGapNs;
        cpu.interrupt(this, nowNs);
    }

    int size() {
        return ring.size();
    }

    /** Returns the socket of the oldest packet. */
    Socket head() {
        return socketAt(0);
    }

    private Socket socketAt(int place) {
        return sockets[(int) ring.peek(place) & (MAX_SOCKETS - 1)];
    }

    /** Returns how many of the packets in the ring are the application's. */
    long queued() {
        return IntStream.range(0, ring.size())
                .filter(place -> !socketAt(place).foreign)
                .count();
    }

    /** Hands the oldest packet to its socket, as {@code udp_rcv} does. */
    void deliver(long nowNs) {
        Socket socket = head();
        long arrivalNs = ring.take() >>> SOCKET_BITS;
        packetsByOwnerRank[socket.ownerRank]--;
        if (ring.size() == 0) {
            ownerRank = 0;
        } else {
            while (packetsByOwnerRank[ownerRank] == 0) {
                ownerRank--;
            }
        }
        socket.causedNs += unclaimedNs;
        unclaimedNs = 0;
        predictor.observe(BY_RANK[socket.ownerRank]);
        socket.receive(arrivalNs, nowNs);
    }

    /** {@code napi_complete}: the ring is empty, and the next packet raises an interrupt. */
    void complete() {
        scheduled = false;
        cpu.scheduledQueues--;
        masked = false;
    }

    Priority predictOwner() {
        return predictor.predict(waiters, BY_RANK[ownerRank]);
    }
}
