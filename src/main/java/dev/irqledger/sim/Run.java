package dev.irqledger.sim;

import dev.irqledger.scheduling.Predictor;
import dev.irqledger.scheduling.Priority;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What happened under one policy. Packets are conserved: {@code offered = delivered + dropped() + queued}. So is time:
 * the tasks' own work, {@code receiveNs()} and {@code idleNs} add up to the duration on every CPU.
 *
 * @param prediction null unless the policy is ISA
 * @param queued packets still in a ring or a socket at the end
 * @param unattributedNs receive work that no task caused: for sockets with no reader, or for packets still in a ring
 * @param idlePaidNs receive work that found its CPU without a task
 * @param inversionNs time in which a bottom half kept a task that outranks all its packets' owners from the CPU, or a
 *     task ran while a packet for a higher task waited for its bottom half
 * @param latency from a packet's arrival until a reader takes it; null if none was taken
 */
public record Run(
        Policy policy,
        @Nullable Prediction prediction,
        long durationNs,
        long offered,
        long delivered,
        long droppedAtRing,
        long droppedAtSocket,
        long queued,
        long interrupts,
        long polls,
        long topHalfNs,
        long bottomHalfNs,
        long unattributedNs,
        long idlePaidNs,
        long idleNs,
        long inversionNs,
        @Nullable Latency latency,
        List<TaskResult> tasks,
        List<SocketResult> sockets) {

    /** How ISA's predictor did. A poll is mispredicted if it ran at another priority than its highest owner's. */
    public record Prediction(Predictor predictor, double mispredictionRate) {}

    /** Percentiles, to two significant digits. */
    public record Latency(long p50Ns, long p99Ns, long p999Ns, long maxNs) {}

    /**
     * One task's books.
     *
     * @param kernel whether it is ksoftirqd or a NAPI thread
     * @param chargedNs what the policy charged it
     * @param ownNs its own work, with its context switches and the timer interrupts that found it running
     * @param paidNs receive work that ran while it was on the CPU
     * @param causedNs receive work done for its sockets, wherever it ran
     * @param movedNs what IA added to its charge; negative for a refund
     * @param unsettledNs what IA has counted but not yet moved
     * @param jobs jobs finished
     * @param worstResponseNs the longest time from a finished job's release to its end
     */
    public record TaskResult(
            String name,
            boolean kernel,
            Priority priority,
            long chargedNs,
            long ownNs,
            long paidNs,
            long causedNs,
            long movedNs,
            long unsettledNs,
            long datagrams,
            long jobs,
            long deadlines,
            long missed,
            long worstResponseNs,
            @Nullable Latency latency) {

        /** Returns what it should have been charged. */
        public long idealNs() {
            return ownNs + causedNs;
        }

        /** Returns the charge's error as a share of the ideal: 0.5 is half too much. 0 for a task with no work. */
        public double chargeError() {
            return idealNs() == 0 ? 0 : (double) (chargedNs - idealNs()) / idealNs();
        }
    }

    /** One socket's packets. {@code mostQueued} is the deepest that its buffer got. */
    public record SocketResult(
            String name,
            long offered,
            long delivered,
            long droppedAtRing,
            long droppedAtSocket,
            long causedNs,
            int mostQueued) {}

    /** Returns the policy's name, with the predictor's unless that is the paper's: {@code isa}, {@code isa/oracle}. */
    public String label() {
        return prediction == null || prediction.predictor() == Predictor.HIGHEST_WAITER
                ? policy.toString()
                : policy + "/" + prediction.predictor();
    }

    /** Returns the packets lost at any place. */
    public long dropped() {
        return droppedAtRing + droppedAtSocket;
    }

    /** Returns all receive work. */
    public long receiveNs() {
        return topHalfNs + bottomHalfNs;
    }

    /** Returns the first task of a name. */
    public TaskResult task(String name) {
        return tasks.stream()
                .filter(task -> task.name().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
