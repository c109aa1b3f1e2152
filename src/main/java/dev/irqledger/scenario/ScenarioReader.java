package dev.irqledger.scenario;

import static dev.irqledger.scenario.ScenarioLimits.ENTRIES;

import dev.irqledger.scheduling.Predictor;
import dev.irqledger.sim.Arrivals;
import dev.irqledger.sim.Costs;
import dev.irqledger.sim.DeviceSpec;
import dev.irqledger.sim.Lineup;
import dev.irqledger.sim.Policy;
import dev.irqledger.sim.Simulation;
import dev.irqledger.sim.SocketSpec;
import dev.irqledger.sim.TaskSpec;
import dev.irqledger.sim.Work;
import dev.irqledger.sim.Workload;
import dev.irqledger.units.Figures;
import java.util.List;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;

/** Builds a workload from a scenario's sections. */
final class ScenarioReader {
    private static final int MAX_DATAGRAM_BYTES = 65_527;
    private static final int MAX_PACKETS = 1 << 20;

    private final Section top;
    private final Workload workload;
    private final Named<DeviceSpec> devices = new Named<>("device");
    private final Named<SocketSpec> sockets = new Named<>("socket");
    private final Named<TaskSpec> tasks = new Named<>("task");
    private int cpus = 1;

    ScenarioReader(Value root) {
        checkVersion(root);
        top = new Section(
                root,
                "version",
                "duration",
                "seed",
                "policies",
                "predictors",
                "kernel",
                "costs",
                "devices",
                "sockets",
                "tasks",
                "traffic");
        workload = new Workload(top.required("duration").timeNs(1));
    }

    /** Comes before the keys are checked, as a newer format will have keys that this one lacks. */
    private static void checkVersion(Value root) {
        List<NodeTuple> entries = root.node() instanceof MappingNode mapping ? mapping.getValue() : List.of();
        for (NodeTuple entry : entries) {
            var version = new Value(root.file(), "version", entry.getValueNode());
            if (entry.getKeyNode() instanceof ScalarNode key
                    && key.getValue().equals("version")
                    && version.count(1, Integer.MAX_VALUE) > Scenario.VERSION) {
                throw version.error("scenario format " + version.text() + " is newer than format " + Scenario.VERSION
                        + ", which this irqledger reads; use a later irqledger");
            }
        }
    }

    Scenario read() {
        top.optional("seed").ifPresent(seed -> workload.seed(seed.whole(0, 999_999_999_999_999_999L)));
        top.optional("kernel").ifPresent(this::kernel);
        top.optional("costs").ifPresent(this::costs);
        top.list("devices", ScenarioLimits.DEVICES).forEach(this::device);
        top.list("sockets", ENTRIES).forEach(this::socket);
        top.required("tasks").items(ENTRIES).forEach(this::task);
        List<DeviceSpec> defaults = devices.all().isEmpty() ? List.of(workload.device("eth0")) : devices.all();
        top.list("traffic", ENTRIES).forEach(traffic -> traffic(traffic, defaults));
        checkSize();
        List<Policy> policies = choices("policies", "policy", Policy.values(), Lineup.ALL.policies());
        return new Scenario(
                workload,
                new Lineup(policies, choices("predictors", "predictor", Predictor.values(), Lineup.ALL.predictors())));
    }

    private <T> List<T> choices(String key, String what, T[] all, List<T> otherwise) {
        List<T> chosen = top.list(key, ENTRIES).stream()
                .map(item -> item.oneOf(what, List.of(all)))
                .toList();
        return chosen.isEmpty() ? otherwise : chosen;
    }

    private void checkSize() {
        if (workload.expectedEvents() > Workload.MAX_EVENTS) {
            throw top.required("duration")
                    .error("too large to finish: about " + Figures.count((long) workload.expectedEvents())
                            + " packets, jobs and ticks, where the limit is " + Figures.count(Workload.MAX_EVENTS)
                            + "; shorten the duration or lower the rates");
        }
        if (workload.expectedBacklog() > Workload.MAX_BACKLOG) {
            throw top.required("sockets")
                    .error("the rings and sockets hold over the limit of " + Figures.count(Workload.MAX_BACKLOG)
                            + " packets in all; make them smaller");
        }
    }

    private void kernel(Value value) {
        var kernel = new Section(value, "cpus", "hz", "timeslice", "budget", "gain", "throttle");
        cpus = kernel.optional("cpus")
                .map(count -> count.count(1, Workload.MAX_CPUS))
                .orElse(1);
        workload.cpus(cpus);
        kernel.optional("hz").ifPresent(hz -> workload.hz(hz.count(10, 10_000)));
        kernel.optional("timeslice").ifPresent(time -> workload.timeslice(time.timeNs(1_000)));
        kernel.optional("budget").ifPresent(budget -> workload.budget(budget.count(1, MAX_PACKETS)));
        kernel.optional("gain").ifPresent(gain -> {
            if (gain.number() <= 0 || gain.number() >= 1) {
                throw gain.error("gain must lie between 0 and 1, not " + gain.text());
            }
            workload.gain(gain.number());
        });
        kernel.optional("throttle")
                .map(throttle -> new Section(throttle, "runtime", "period"))
                .ifPresent(throttle -> {
                    long runtimeNs = throttle.required("runtime").timeNs(1_000_000);
                    workload.throttle(runtimeNs, throttle.required("period").timeNs(runtimeNs));
                });
    }

    private void costs(Value value) {
        var given =
                new Section(value, "entry", "poll", "packet", "wake", "remoteWake", "contextSwitch", "read", "tick");
        Costs costs = workload.costs();
        given.optional("entry").map(Value::timeNs).ifPresent(costs::entry);
        given.optional("poll").map(Value::timeNs).ifPresent(costs::poll);
        given.optional("packet").map(time -> time.timeNs(1)).ifPresent(costs::packet);
        given.optional("wake").map(Value::timeNs).ifPresent(costs::wake);
        given.optional("remoteWake").map(Value::timeNs).ifPresent(costs::remoteWake);
        given.optional("contextSwitch").map(Value::timeNs).ifPresent(costs::contextSwitch);
        given.optional("read").map(Value::timeNs).ifPresent(costs::read);
        given.optional("tick").map(Value::timeNs).ifPresent(costs::tick);
    }

    private void device(Value value) {
        var given = new Section(
                value,
                "name",
                "queues",
                "ring",
                "weight",
                "interruptGap",
                "interruptLatency",
                "interruptJitter",
                "threadPriority");
        DeviceSpec device = devices.add(given.required("name"), workload::device);
        given.optional("queues").ifPresent(queues -> device.queuesOn(cpuNumbers(queues, ScenarioLimits.QUEUES)));
        given.optional("ring").ifPresent(ring -> device.ring(ring.count(1, MAX_PACKETS)));
        given.optional("weight").ifPresent(weight -> device.weight(weight.count(1, MAX_PACKETS)));
        given.optional("interruptGap").map(Value::timeNs).ifPresent(device::interruptGap);
        given.optional("interruptLatency").map(Value::timeNs).ifPresent(device::interruptLatency);
        given.optional("interruptJitter").map(Value::timeNs).ifPresent(device::interruptJitter);
        given.optional("threadPriority").map(Value::priority).ifPresent(device::threadPriority);
    }

    private int[] cpuNumbers(Value value, int most) {
        return value.items(most).stream()
                .mapToInt(item -> {
                    int cpu = item.count(0, Workload.MAX_CPUS - 1);
                    if (cpu >= cpus) {
                        throw item.error("there is no CPU " + cpu + "; choose from 0 to " + (cpus - 1)
                                + ", or raise cpus under kernel");
                    }
                    return cpu;
                })
                .toArray();
    }

    private void socket(Value value) {
        var given = new Section(value, "name", "buffer", "datagram", "packetCost");
        SocketSpec socket = sockets.add(given.required("name"), workload::socket);
        socket.buffer(
                given.optional("buffer")
                        .map(size -> size.bytes(Integer.MAX_VALUE))
                        .orElse(SocketSpec.DEFAULT_BUFFER_BYTES),
                given.optional("datagram")
                        .map(size -> (int) size.bytes(MAX_DATAGRAM_BYTES))
                        .orElse(SocketSpec.DEFAULT_PAYLOAD_BYTES));
        given.optional("packetCost").map(time -> time.timeNs(1)).ifPresent(socket::packetCost);
    }

    private void task(Value value) {
        var given = new Section(
                value,
                "name",
                "priority",
                "cpus",
                "reads",
                "perPacket",
                "work",
                "period",
                "deadline",
                "offset",
                "sleep");
        TaskSpec task = tasks.add(given.required("name"), workload::task);
        given.optional("priority").map(Value::priority).ifPresent(task::priority);
        given.optional("cpus").ifPresent(allowed -> task.on(cpuNumbers(allowed, Workload.MAX_CPUS)));
        given.list("reads", ENTRIES).stream().map(sockets::find).forEach(task::reads);
        given.optional("perPacket").map(Value::timeNs).ifPresent(task::perPacket);
        boolean reads = given.optional("reads").isPresent();
        boolean finite = given.optional("work")
                .filter(work -> !work.text().equalsIgnoreCase("continuous"))
                .isPresent();
        boolean periodic = given.optional("period").isPresent();
        given.onlyWith(reads, "reads", "perPacket");
        given.onlyWith(finite, "a time as work", "period", "sleep");
        given.onlyWith(periodic, "period", "deadline", "offset");
        given.onlyWith(!periodic, "work that has no period", "sleep");
        if (finite) {
            task.work(finiteWork(given, periodic));
        } else if (given.optional("work").isPresent()) {
            task.work(Work.continuous());
        } else if (!reads) {
            throw value.error("the task has nothing to do; give it reads or work");
        }
    }

    private static Work finiteWork(Section given, boolean periodic) {
        Value work = given.required("work");
        if (!periodic) {
            Value sleep = given.optional("sleep")
                    .orElseThrow(() -> work.error("work needs a period or a sleep, unless it is 'continuous'"));
            return Work.cycle(work.timeNs(1), sleep.timeNs());
        }
        long periodNs = given.required("period").timeNs(1);
        long deadlineNs = given.optional("deadline").map(time -> time.timeNs(1)).orElse(periodNs);
        return Work.periodic(
                work.timeNs(1),
                periodNs,
                deadlineNs,
                given.optional("offset").map(Value::timeNs).orElse(0L));
    }

    private void traffic(Value value, List<DeviceSpec> defaults) {
        var given = new Section(
                value,
                "to",
                "device",
                "rate",
                "pattern",
                "burst",
                "peak",
                "flows",
                "from",
                "until",
                "sendCost",
                "interruptCost");
        DeviceSpec device = defaults.size() == 1 && given.optional("device").isEmpty()
                ? defaults.get(0)
                : devices.find(given.required("device"));
        SocketSpec[] to =
                given.required("to").items(ENTRIES).stream().map(sockets::find).toArray(SocketSpec[]::new);
        int flows = given.optional("flows")
                .map(count -> count.count(1, ScenarioLimits.FLOWS))
                .orElse(1);
        if (to.length > flows) {
            throw given.required("to").error("each flow goes to one socket; set flows to " + to.length + " or more");
        }
        long fromNs = given.optional("from").map(Value::timeNs).orElse(0L);
        long untilNs = given.optional("until").map(time -> time.timeNs(fromNs)).orElse(Simulation.NEVER);
        workload.traffic(device, arrivals(given), to)
                .flows(flows)
                .between(fromNs, untilNs)
                .senderCost(
                        given.optional("sendCost").map(Value::timeNs).orElse(0L),
                        given.optional("interruptCost").map(Value::timeNs).orElse(0L));
    }

    private static Arrivals arrivals(Section given) {
        double ratePps = given.required("rate").ratePps();
        String pattern = given.optional("pattern")
                .map(name -> name.oneOf("pattern", List.of("constant", "poisson", "bursty")))
                .orElse("constant");
        given.onlyWith(pattern.equals("bursty"), "pattern: bursty", "burst", "peak");
        if (!pattern.equals("bursty")) {
            return pattern.equals("poisson") ? Arrivals.poisson(ratePps) : Arrivals.constant(ratePps);
        }
        Value burst = given.required("burst");
        Value peak = given.required("peak");
        if (burst.number() < 1 || burst.number() > MAX_PACKETS) {
            throw burst.error("burst must be from 1 to " + MAX_PACKETS + " packets, not " + burst.text());
        }
        if (peak.ratePps() < ratePps) {
            throw peak.error("peak is the rate within a burst, and cannot be below the mean rate");
        }
        return Arrivals.bursty(ratePps, burst.number(), peak.ratePps());
    }
}
