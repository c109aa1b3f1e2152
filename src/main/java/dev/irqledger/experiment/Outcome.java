package dev.irqledger.experiment;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * What came of a trial, measured or simulated. The queues are read empty at the end, so that
 * {@code sent = delivered + droppedAtDevice + droppedAtSocket}.
 *
 * @param interrupts runs of the receive softirq on the observed CPU, or top halves in a simulation
 * @param delayP99Ns from send to read, of the datagrams that were read
 */
public record Outcome(
        long sent,
        long delivered,
        long droppedAtDevice,
        long droppedAtSocket,
        long interrupts,
        long delayP99Ns,
        long readerChargedNs,
        CpuBound task) {

    /**
     * The CPU-bound task's side.
     *
     * @param lostNs time in which it had work to do and something else had the CPU, timer ticks included
     */
    public record CpuBound(long workNs, long lostNs, long chargedNs, long deadlines, long missed) {
        double lostShare() {
            return 1 - 1 / timePerWork();
        }

        double chargePerWork() {
            return (double) chargedNs / Math.max(1, workNs);
        }

        double timePerWork() {
            return (double) (workNs + lostNs) / Math.max(1, workNs);
        }
    }

    /** Of several runs of one trial. The packets still add up, and the task's figures are those of one run. */
    static Outcome median(List<Outcome> runs) {
        long sent = middle(runs, Outcome::sent).sent;
        long delivered = middle(runs, Outcome::delivered).delivered;
        long pastDevice = middle(runs, Outcome::pastDevice).pastDevice();
        return new Outcome(
                sent,
                delivered,
                sent - pastDevice,
                pastDevice - delivered,
                middle(runs, Outcome::interrupts).interrupts,
                middle(runs, Outcome::delayP99Ns).delayP99Ns,
                middle(runs, Outcome::readerChargedNs).readerChargedNs,
                middle(runs, run -> run.task.timePerWork()).task);
    }

    private static Outcome middle(List<Outcome> runs, ToDoubleFunction<Outcome> value) {
        return runs.stream().sorted(Comparator.comparingDouble(value)).toList().get((runs.size() - 1) / 2);
    }

    private long pastDevice() {
        return delivered + droppedAtSocket;
    }

    /** The same trial in other books. */
    public Outcome withCharge(long chargedNs) {
        CpuBound recharged = new CpuBound(task.workNs, task.lostNs, chargedNs, task.deadlines, task.missed);
        return new Outcome(
                sent, delivered, droppedAtDevice, droppedAtSocket, interrupts, delayP99Ns, readerChargedNs, recharged);
    }

    double interruptsPerPacket() {
        return (double) interrupts / Math.max(1, sent);
    }

    double chargePerRead() {
        return (double) readerChargedNs / Math.max(1, delivered);
    }

    /** A number of packets as a percentage of those sent. */
    public double percentOfSent(long packets) {
        return 100.0 * packets / Math.max(1, sent);
    }
}
