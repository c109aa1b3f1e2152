package dev.irqledger.sim;

import dev.irqledger.accounting.InterruptsPerTick;
import dev.irqledger.scheduling.Predictor;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A machine, its tasks and its traffic. Running it changes nothing in it, so one workload serves every policy.
 *
 * <pre>{@code
 * var workload = new Workload(Duration.ofSeconds(10).toNanos()).hz(250);
 * workload.costs().entry(10_000).packet(1_500);
 * SocketSpec port = workload.socket("port").buffer(212_992, 512);
 * workload.task("reader").reads(port);
 * workload.task("spinner").priority(Priority.fifo(50)).work(Work.continuous());
 * workload.traffic(workload.device("eth0"), Arrivals.constant(31_100), port);
 * Run run = workload.run(Policy.LINUX);
 * }</pre>
 */
public final class Workload {
    /** The longest run. A ring keeps a packet's arrival time and its socket in one {@code long}. */
    public static final long MAX_DURATION_NS = 86_400_000_000_000L;

    /** The most {@link #expectedEvents} that a command takes on: some minutes for each policy. */
    public static final long MAX_EVENTS = 5_000_000_000L;

    /** The most {@link #expectedBacklog} that a command takes on, which fits a 128 MB heap. */
    public static final int MAX_BACKLOG = 3_000_000;

    /** The most CPUs that a command takes on. */
    public static final int MAX_CPUS = 1024;

    final long durationNs;
    final Costs costs = new Costs();
    final List<DeviceSpec> devices = new ArrayList<>();
    final List<SocketSpec> sockets = new ArrayList<>();
    final List<TaskSpec> tasks = new ArrayList<>();
    final List<TrafficSpec> traffic = new ArrayList<>();
    private @Nullable DeviceSpec loopback;
    long seed = 1;
    int cpus = 1;
    long tickNs = 4_000_000;
    long timesliceNs = 3_000_000;
    long realTimeRuntimeNs = Simulation.NEVER;
    long realTimePeriodNs = Simulation.NEVER;
    int budget = 300;
    double gain = InterruptsPerTick.DEFAULT_GAIN;

    /** Starts with one CPU at 250 Hz, no real-time throttling and nothing to do. */
    public Workload(long durationNs) {
        if (durationNs <= 0 || durationNs > MAX_DURATION_NS) {
            throw new IllegalArgumentException("a run lasts from 1 ns to 24 h, not " + durationNs + " ns");
        }
        this.durationNs = durationNs;
    }

    /** Sets the seed of every random choice. */
    public Workload seed(long value) {
        seed = value;
        return this;
    }

    /** Sets the number of CPUs. */
    public Workload cpus(int count) {
        cpus = count;
        if (loopback != null) {
            loopback.queuesOn(IntStream.range(0, count).toArray());
        }
        return this;
    }

    /** Sets the clock ticks in a second. */
    public Workload hz(int ticks) {
        tickNs = 1_000_000_000L / ticks;
        return this;
    }

    /** Sets the timeslice at nice 0; other nice values scale it. */
    public Workload timeslice(long ns) {
        timesliceNs = ns;
        return this;
    }

    /** Lets real-time tasks have at most {@code runtimeNs} of each period on each CPU. */
    public Workload throttle(long runtimeNs, long periodNs) {
        realTimeRuntimeNs = runtimeNs;
        realTimePeriodNs = periodNs;
        return this;
    }

    /** Sets {@code netdev_budget}, the packets in one round of the softirq. */
    public Workload budget(int packets) {
        budget = packets;
        return this;
    }

    /** Sets IA's smoothing factor {@code g}. */
    public Workload gain(double g) {
        gain = g;
        return this;
    }

    /** Returns the costs, to be set. */
    public Costs costs() {
        return costs;
    }

    /** Adds a device with one queue, on CPU 0. */
    public DeviceSpec device(String name) {
        devices.add(new DeviceSpec(name, devices.size()));
        return devices.get(devices.size() - 1);
    }

    /** Adds a socket. One that no task reads fills up, and its receive work is nobody's. */
    public SocketSpec socket(String name) {
        if (sockets.size() == RxQueue.MAX_SOCKETS) {
            throw new IllegalArgumentException("a workload has at most " + RxQueue.MAX_SOCKETS + " sockets");
        }
        sockets.add(new SocketSpec(name, sockets.size()));
        return sockets.get(sockets.size() - 1);
    }

    /** Adds a task at nice 0 that may run on any CPU. */
    public TaskSpec task(String name) {
        tasks.add(new TaskSpec(name, tasks.size()));
        return tasks.get(tasks.size() - 1);
    }

    /** Adds packets that come in through a device. Several sockets share them by flow, as with SO_REUSEPORT. */
    public TrafficSpec traffic(DeviceSpec device, Arrivals arrivals, SocketSpec... to) {
        traffic.add(new TrafficSpec(device, arrivals, List.of(to)));
        return traffic.get(traffic.size() - 1);
    }

    /** Adds packets that a task sends over loopback once it has a CPU. Their bottom half runs there, with no interrupt. */
    public TrafficSpec loopback(TaskSpec sender, Arrivals arrivals, SocketSpec to) {
        if (loopback == null) {
            loopback =
                    device("lo").ring(1_000).queuesOn(IntStream.range(0, cpus).toArray());
        }
        TrafficSpec stream = traffic(loopback, arrivals, to);
        stream.sender = sender;
        return stream;
    }

    /** Returns how long a run lasts. */
    public long durationNs() {
        return durationNs;
    }

    /** Returns about how many packets, jobs and ticks a run takes, which is what its time depends on. */
    public double expectedEvents() {
        double jobs = tasks.stream()
                .mapToDouble(t -> t.work == null ? 0 : t.work.expectedJobs(durationNs))
                .sum();
        return expectedPackets() + jobs + (double) durationNs / tickNs * cpus;
    }

    /** Returns about how many packets can be queued at once, which is what a run's memory depends on. */
    public double expectedBacklog() {
        double room = sockets.stream().mapToDouble(socket -> socket.capacity).sum()
                + devices.stream()
                        .mapToDouble(device -> (double) device.ring * device.queueCpus.length)
                        .sum();
        return Math.min(room, expectedPackets());
    }

    private double expectedPackets() {
        return traffic.stream().mapToDouble(t -> t.expectedPackets(durationNs)).sum();
    }

    /** Runs to the end under a policy, with the paper's predictor. */
    public Run run(Policy policy) {
        return run(policy, Predictor.HIGHEST_WAITER);
    }

    /** Runs to the end under a policy. Only {@link Policy#ISA} uses the predictor. */
    public Run run(Policy policy, Predictor predictor) {
        var simulation = new Simulation(this, policy, predictor, null);
        simulation.runUntil(durationNs);
        return simulation.result();
    }
}
