package dev.irqledger.experiment;

import dev.irqledger.demo.Pace;
import dev.irqledger.sim.Arrivals;
import dev.irqledger.sim.DeviceSpec;
import dev.irqledger.sim.Dice;
import dev.irqledger.sim.Policy;
import dev.irqledger.sim.Run;
import dev.irqledger.sim.SocketSpec;
import dev.irqledger.sim.Workload;
import java.util.function.LongSupplier;

/** Runs a trial on the simulated kernel. It is told nothing of how the real trial went. */
public record Prediction(Platform platform, HostCosts costs) {
    private static final String CPU_BOUND = "cruncher";
    private static final String READER = "reader";
    private static final int VETH_RING = 256;

    /** After the traffic and the work have stopped, for the reader to empty the queues. */
    private static final long DRAIN_NS = 30_000_000;

    /** The times at which the real sender means to send, from the same class and seed. */
    private record Paced(Trial trial) implements Arrivals {
        @Override
        public LongSupplier open(Dice unused) {
            Pace pace = new Pace(trial.ratePps(), trial.load().meanBurst(), Pace.FLAT_OUT_PPS, Load.SEED);
            return () -> pace.next(0);
        }

        @Override
        public double expectedPackets(long durationNs) {
            return trial.ratePps() * (durationNs / 1e9);
        }
    }

    public Outcome of(Trial trial) {
        JobList jobs = new JobList(trial);
        Run run = workload(trial, jobs).run(policy(trial.setup()));
        Run.TaskResult task = run.task(CPU_BOUND);
        // The simulator counts timer ticks as the task's own time; the real task feels them as a loss.
        long workNs = task.ownNs() - Math.round(costs.idleShare() * (task.ownNs() + task.paidNs()));
        long chargedNs = trial.setup() == Setup.CORRECTED ? task.idealNs() : task.chargedNs();
        Run.Latency delay = run.latency();
        return new Outcome(
                run.offered(),
                run.delivered() + run.queued(),
                run.droppedAtRing(),
                run.droppedAtSocket(),
                run.interrupts(),
                delay == null ? 0 : delay.p99Ns(),
                run.task(READER).chargedNs(),
                new Outcome.CpuBound(workNs, jobs.busyNs() - workNs, chargedNs, task.deadlines(), task.missed()));
    }

    private Workload workload(Trial trial, JobList jobs) {
        Workload workload = new Workload(trial.durationNs() + DRAIN_NS).hz(platform.tickHz());
        workload.costs()
                .entry(costs.entryNs() - costs.pollNs())
                .poll(costs.pollNs())
                .packet(costs.packetNs())
                .read(costs.readNs())
                .tick(Math.round(costs.idleShare() * 1e9 / platform.tickHz()));
        SocketSpec socket = workload.socket("port").buffer(platform.bufferBytes(), Load.PAYLOAD_BYTES);
        workload.task(READER).priority(trial.load().reader()).reads(socket);
        workload.task(CPU_BOUND).priority(Load.CPU_BOUND).work(jobs);
        DeviceSpec device = workload.device("veth")
                .ring(trial.setup().threaded() ? VETH_RING : platform.backlog())
                .interruptLatency(costs.latencyNs() - costs.jitterNs())
                .interruptJitter(costs.jitterNs())
                .threadPriority(trial.setup().napiPriority());
        if (trial.ratePps() > 0) {
            workload.traffic(device, new Paced(trial), socket)
                    .between(0, trial.durationNs())
                    .senderCost(costs.sendNs(), costs.raiseNs());
        }
        return workload;
    }

    private Policy policy(Setup setup) {
        return switch (setup) {
            case LINUX, CORRECTED -> platform.stock();
            case IA -> Policy.IA;
            case THREADED_NORMAL, THREADED_HIGH -> Policy.THREADED;
            case ISA -> Policy.ISA;
        };
    }
}
