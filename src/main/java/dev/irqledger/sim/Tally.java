package dev.irqledger.sim;

import dev.irqledger.scheduling.Predictor;
import dev.irqledger.sim.Run.Latency;
import dev.irqledger.sim.Run.Prediction;
import dev.irqledger.sim.Run.SocketResult;
import dev.irqledger.sim.Run.TaskResult;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Reads a machine's counters into a {@link Run}. */
final class Tally {
    private final Machine machine;
    private final long nowNs;
    private final Histogram allLatencies = new Histogram(Reader.LATENCY_DIGITS);
    // Per socket, how much the readers tallied so far have taken: in datagrams (or heads), and in caused time.
    private final long[] sharesTaken;
    private final long[] causedTakenNs;

    Tally(Machine machine, long nowNs) {
        this.machine = machine;
        this.nowNs = nowNs;
        sharesTaken = new long[machine.sockets.length];
        causedTakenNs = new long[machine.sockets.length];
    }

    Run run(Policy policy, Predictor predictor) {
        List<TaskResult> tasks = machine.tasks.stream()
                .filter(task -> task.chore == null || task.ownNs + task.paidNs > 0)
                .map(this::task)
                .toList();
        long polls = overCpus(cpu -> cpu.poll.count);
        double mispredicted = (double) overCpus(cpu -> cpu.poll.mispredicted) / Math.max(1, polls);
        return new Run(
                policy,
                machine.policy.tracksWaiters() ? new Prediction(predictor, mispredicted) : null,
                nowNs,
                overSockets(socket -> socket.offered),
                overSockets(socket -> socket.delivered),
                overSockets(socket -> socket.droppedAtRing),
                overSockets(socket -> socket.droppedAtSocket),
                overSockets(Socket::queued) + overQueues(RxQueue::queued),
                overCpus(cpu -> cpu.interrupts),
                polls,
                overCpus(cpu -> cpu.topHalfNs),
                overCpus(cpu -> cpu.poll.totalNs),
                Arrays.stream(machine.sockets)
                                .mapToLong(socket -> socket.readers.length == 0 ? socket.causedNs : 0)
                                .sum()
                        + overQueues(queue -> queue.unclaimedNs),
                overCpus(cpu -> cpu.idlePaidNs),
                overCpus(cpu -> cpu.idleNs),
                overCpus(cpu -> cpu.inversionNs),
                latency(allLatencies),
                tasks,
                ownSockets().map(Tally::socket).toList());
    }

    private TaskResult task(Task task) {
        Reader reader = task.reader;
        JobRunner jobs = task.jobs;
        long tickNs = machine.workload.tickNs;
        if (reader != null) {
            allLatencies.add(reader.latencyNs);
        }
        return new TaskResult(
                task.name,
                task.chore != null,
                task.priority,
                machine.policy.chargedNs(task, tickNs),
                task.ownNs,
                task.paidNs,
                reader == null ? 0 : causedNs(reader),
                task.account.movedTicks() * tickNs,
                machine.policy.settlesInterrupts() ? machine.interruptsPerTick.worthNs(task.account.unsettled()) : 0,
                reader == null ? 0 : Arrays.stream(reader.datagrams).sum(),
                jobs == null ? 0 : jobs.finished,
                jobs == null ? 0 : jobs.deadlines(nowNs),
                jobs == null ? 0 : jobs.missed(nowNs),
                jobs == null ? 0 : jobs.worstResponseNs,
                reader == null ? null : latency(reader.latencyNs));
    }

    /** A socket's work is split by what each reader read, or evenly if none read anything, with nothing lost to rounding. */
    private long causedNs(Reader reader) {
        long sumNs = 0;
        for (int i = 0; i < reader.sockets.length; i++) {
            Socket socket = reader.sockets[i];
            sharesTaken[socket.index] += socket.delivered > 0 ? reader.datagrams[i] : 1;
            double shares = socket.delivered > 0 ? socket.delivered : socket.readers.length;
            long takenNs = Math.round(sharesTaken[socket.index] / shares * socket.causedNs);
            sumNs += takenNs - causedTakenNs[socket.index];
            causedTakenNs[socket.index] = takenNs;
        }
        return sumNs;
    }

    private static SocketResult socket(Socket socket) {
        return new SocketResult(
                socket.name,
                socket.offered,
                socket.delivered,
                socket.droppedAtRing,
                socket.droppedAtSocket,
                socket.causedNs,
                socket.mostQueued);
    }

    private static @Nullable Latency latency(Histogram ns) {
        if (ns.getTotalCount() == 0) {
            return null;
        }
        return new Latency(
                ns.getValueAtPercentile(50),
                ns.getValueAtPercentile(99),
                ns.getValueAtPercentile(99.9),
                ns.getMaxValue());
    }

    private long overCpus(ToLongFunction<Cpu> figure) {
        return Arrays.stream(machine.cpus).mapToLong(figure).sum();
    }

    private long overSockets(ToLongFunction<Socket> figure) {
        return ownSockets().mapToLong(figure).sum();
    }

    private Stream<Socket> ownSockets() {
        return Arrays.stream(machine.sockets).filter(socket -> !socket.foreign);
    }

    private long overQueues(ToLongFunction<RxQueue> figure) {
        return machine.queues.stream().mapToLong(figure).sum();
    }
}
