package dev.irqledger.sim;

import dev.irqledger.accounting.InterruptsPerTick;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A CPU's NAPI poll: up to a weight of packets from one queue. Interrupts can delay it, but no task can. */
final class Poll {
    private final Cpu cpu;
    private final Costs costs;
    private @Nullable RxQueue queue;
    private int done;
    private int displacedRank;
    // The bottom halves finished since the last tick, and the value of totalNs after the last one then and now.
    private long handled;
    private long timedAtTickNs;
    private long timedNs;

    boolean active;

    /** What is left of the work on the packet in hand. */
    long leftNs;

    long totalNs;
    long count;
    long mispredicted;

    Poll(Cpu cpu, Costs costs) {
        this.cpu = cpu;
        this.costs = costs;
    }

    /** Returns false if the ring is empty. {@code waitingRank} is that of the highest task that wants the CPU. */
    boolean begin(RxQueue polled, int waitingRank) {
        if (queue != polled) {
            queue = polled;
        }
        done = 0;
        displacedRank = waitingRank;
        active = polled.size() > 0;
        if (active) {
            count++;
            leftNs = costs.pollNs + costOfNext(polled);
        }
        return active;
    }

    /** Returns whether the poll is over. */
    boolean worked(long ns, long nowNs) {
        RxQueue polled = Objects.requireNonNull(queue);
        polled.unclaimedNs += ns;
        totalNs += ns;
        leftNs -= ns;
        if (leftNs > 0) {
            return false;
        }
        polled.deliver(nowNs);
        handled++;
        timedNs = totalNs;
        if (++done == polled.spec.weight || polled.size() == 0) {
            return true;
        }
        leftNs = costOfNext(polled);
        return false;
    }

    /** A poll that used its whole weight leaves the interrupt masked, and the queue is polled again. */
    void end(BottomHalves bottomHalves) {
        RxQueue polled = Objects.requireNonNull(queue);
        active = false;
        if (done < polled.spec.weight) {
            polled.complete();
        }
        bottomHalves.polled(polled, done);
    }

    boolean holdsUpTask() {
        return queue != null && displacedRank > queue.ownerRank;
    }

    /** Times the tick's bottom halves for IA's {@code N}, and returns and clears its {@code m}. */
    long endTick(InterruptsPerTick perTick) {
        long m = handled;
        perTick.observe(m, timedNs - timedAtTickNs);
        handled = 0;
        timedAtTickNs = timedNs;
        return m;
    }

    private long costOfNext(RxQueue polled) {
        Socket socket = polled.head();
        Task sleeper = socket.sleeper();
        if (sleeper == null) {
            return socket.packetNs;
        }
        return socket.packetNs + (sleeper.cpu == cpu ? costs.wakeNs : costs.remoteWakeNs);
    }
}
