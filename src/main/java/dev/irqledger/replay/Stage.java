package dev.irqledger.replay;

import dev.irqledger.input.BadInputException;
import dev.irqledger.sim.DeviceSpec;
import dev.irqledger.sim.SocketSpec;
import dev.irqledger.sim.TaskSpec;
import dev.irqledger.sim.Work;
import dev.irqledger.sim.Workload;
import dev.irqledger.units.Choices;
import dev.irqledger.units.Figures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** A workload under construction, whose tasks and sockets a what-if can find by the names that users know. */
final class Stage {
    private static final long THROTTLE_RUNTIME_NS = 950_000_000;
    private static final long THROTTLE_PERIOD_NS = 1_000_000_000;

    /** {@code periodic} deals the task's own work out by a period; it is null for a task that has none. */
    record Role(TaskSpec task, List<String> names, @Nullable LongFunction<Work> periodic) {
        void makePeriodic(long periodNs) {
            if (periodic == null) {
                throw new BadInputException(names.get(0) + " has no recorded work of its own to give a period to");
            }
            task.work(periodic.apply(periodNs));
        }
    }

    record Port(SocketSpec socket, List<String> names, int payloadBytes) {}

    private final Workload workload;
    private final DeviceSpec device;
    private final int[] queueCpus;
    private final int cpuLimit;
    private final List<Role> roles = new ArrayList<>();
    private final List<Port> ports = new ArrayList<>();
    private int cpus = 1;

    /** Makes one device with a queue on each of {@code queueCpus}. A what-if may name CPUs below {@code cpuLimit}. */
    Stage(String subject, double durationNs, int cpuLimit, int... queueCpus) {
        if (durationNs > Workload.MAX_DURATION_NS) {
            throw new BadInputException(subject + ": " + Figures.decimal(durationNs / 3600e9, 1)
                    + " h to replay is over the limit of 24 h; replay a part with --from and --duration");
        }
        this.cpuLimit = cpuLimit;
        this.queueCpus = queueCpus;
        workload = new Workload((long) durationNs).throttle(THROTTLE_RUNTIME_NS, THROTTLE_PERIOD_NS);
        device = workload.device("eth").queuesOn(queueCpus);
        Arrays.stream(queueCpus).forEach(this::includeCpu);
    }

    Workload workload() {
        return workload;
    }

    DeviceSpec device() {
        return device;
    }

    int firstQueueCpu() {
        return queueCpus[0];
    }

    void includeCpu(int cpu) {
        if (cpu >= cpus) {
            cpus = cpu + 1;
            workload.cpus(cpus);
        }
    }

    void needCpu(int cpu) {
        if (cpu < 0 || cpu >= cpuLimit) {
            throw new BadInputException("there is no CPU " + cpu + " to replay on; choose from 0 to " + (cpuLimit - 1));
        }
        includeCpu(cpu);
    }

    void moveQueuesTo(int cpu) {
        needCpu(cpu);
        device.queuesOn(Arrays.stream(queueCpus).map(before -> cpu).toArray());
    }

    TaskSpec add(String name, List<String> aliases, @Nullable LongFunction<Work> periodic) {
        TaskSpec task = workload.task(name);
        roles.add(new Role(task, names(name, aliases), periodic));
        return task;
    }

    SocketSpec open(String name, List<String> aliases, long bufferBytes, int payloadBytes) {
        SocketSpec socket = workload.socket(name).buffer(bufferBytes, payloadBytes);
        ports.add(new Port(socket, names(name, aliases), payloadBytes));
        return socket;
    }

    private static List<String> names(String name, List<String> aliases) {
        List<String> names = new ArrayList<>(List.of(name, "*"));
        names.addAll(aliases);
        return names;
    }

    List<Role> roles(String name) {
        return find("thread", name, roles, Role::names);
    }

    List<Port> ports(String name) {
        return find("socket", name, ports, Port::names);
    }

    private static <T> List<T> find(String what, String name, List<T> all, Function<T, List<String>> names) {
        List<T> found =
                all.stream().filter(one -> names.apply(one).contains(name)).toList();
        if (found.isEmpty()) {
            throw new BadInputException(Choices.unknown(
                    what, name, all.stream().map(one -> names.apply(one).get(0)).toList()));
        }
        return found;
    }
}
