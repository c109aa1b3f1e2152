package dev.irqledger.sim;

import dev.irqledger.scheduling.Priority;
import java.util.ArrayList;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.Random;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;

/** Workloads for the tests. */
final class Workloads {
    static final long US = 1_000;
    static final long MS = 1_000_000;
    static final long SECOND = 1_000_000_000;

    private Workloads() {}

    static Arrivals at(long... timesNs) {
        return new Arrivals() {
            @Override
            public LongSupplier open(Dice dice) {
                PrimitiveIterator.OfLong times = LongStream.of(timesNs).iterator();
                return () -> times.hasNext() ? times.nextLong() : Simulation.NEVER;
            }

            @Override
            public double expectedPackets(long durationNs) {
                return timesNs.length;
            }
        };
    }

    /** A machine on which only the tasks' own work takes time, but for 1 ns a packet. */
    static Workload frictionless(long durationNs) {
        var workload = new Workload(durationNs);
        workload.costs()
                .entry(0)
                .poll(0)
                .packet(1)
                .wake(0)
                .remoteWake(0)
                .contextSwitch(0)
                .read(0);
        return workload;
    }

    /** Up to four CPUs, with every feature turned on or off at random and loads from none to far too much. */
    static Workload random(long seed) {
        var random = new Random(seed);
        int cpus = 1 + random.nextInt(4);
        var workload =
                new Workload(5 * MS + random.nextInt(40_000_000)).seed(seed).cpus(cpus);
        workload.hz(random.nextBoolean() ? 250 : 2000)
                .timeslice(1 + random.nextInt(5_000_000))
                .budget(1 + random.nextInt(300));
        if (random.nextBoolean()) {
            workload.throttle(4 * MS, 7 * MS);
        }
        workload.costs()
                .entry(cost(random))
                .poll(cost(random))
                .packet(cost(random))
                .wake(cost(random));
        workload.costs().contextSwitch(cost(random)).read(cost(random)).tick(cost(random));
        List<SocketSpec> sockets = new ArrayList<>();
        for (int i = random.nextInt(4); i >= 0; i--) {
            sockets.add(workload.socket("s" + i).capacity(random.nextInt(100)));
        }
        for (int i = random.nextInt(2); i >= 0; i--) {
            DeviceSpec device = workload.device("d" + i)
                    .queuesOn(random.ints(1 + random.nextInt(3), 0, cpus).toArray());
            device.ring(1 + random.nextInt(200)).weight(1 + random.nextInt(64)).threadPriority(priority(random));
            device.interruptGap(10 * cost(random)).interruptLatency(cost(random));
            int rate = random.nextInt(150_000);
            List<Arrivals> patterns =
                    List.of(Arrivals.constant(rate), Arrivals.poisson(rate), Arrivals.bursty(rate, 80, 1e6));
            workload.traffic(device, patterns.get(random.nextInt(3)), sockets.toArray(SocketSpec[]::new))
                    .flows(1 + random.nextInt(9));
            workload.traffic(
                            device,
                            Arrivals.poisson(rate / 4.0),
                            workload.socket("tcp" + i).foreign())
                    .senderCost(cost(random), cost(random));
        }
        for (int i = random.nextInt(7); i > 0; i--) {
            TaskSpec task = workload.task("t" + i).priority(priority(random)).perPacket(cost(random));
            task.on(random.ints(random.nextInt(3), 0, cpus).toArray());
            sockets.stream().filter(socket -> random.nextInt(3) == 0).forEach(task::reads);
            long workNs = 1 + random.nextInt(3_000_000);
            List<Work> kinds = List.of(Work.continuous(), Work.periodic(workNs, 4 * MS), Work.cycle(workNs, MS));
            if (random.nextBoolean()) {
                task.work(kinds.get(random.nextInt(3)));
            }
            if (random.nextInt(4) == 0) {
                long napNs = cost(random);
                task.absent(() -> (nowNs, afterDatagram) -> nowNs + (afterDatagram ? napNs : 0));
            }
            if (random.nextInt(4) == 0) {
                workload.loopback(task, Arrivals.poisson(random.nextInt(50_000)), sockets.get(0));
            }
        }
        return workload;
    }

    private static long cost(Random random) {
        return random.nextInt(4) == 0 ? 0 : random.nextInt(9_000);
    }

    private static Priority priority(Random random) {
        int level = 1 + random.nextInt(3);
        return List.of(
                        Priority.NORMAL,
                        Priority.nice(random.nextInt(40) - 20),
                        Priority.fifo(level),
                        Priority.roundRobin(level))
                .get(random.nextInt(4));
    }
}
