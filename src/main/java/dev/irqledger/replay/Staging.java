package dev.irqledger.replay;

import dev.irqledger.ledger.Balance;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.replay.Cast.Actor;
import dev.irqledger.replay.Cast.Endpoint;
import dev.irqledger.scheduling.Priority;
import dev.irqledger.sim.SocketSpec;
import dev.irqledger.sim.TaskSpec;
import dev.irqledger.sim.Workload;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds one workload from a trace's cast. */
final class Staging {
    private final Script script;
    private final Stage stage;
    private final Workload workload;
    private final int hostCpus;
    private final List<Integer> queueCpus;
    private final Map<Integer, TaskSpec> tasks = new HashMap<>();
    private final Map<String, SocketSpec> sockets = new HashMap<>();
    private @Nullable TaskSpec foreignSender;

    private Staging(String subject, Script script, Cast cast, int hostCpus) {
        this.script = script;
        this.hostCpus = hostCpus;
        List<Integer> interrupted = inflows(script, cast)
                .flatMap(inflow -> inflow.routes().keySet().stream())
                .filter(route -> route.kind() == Route.Kind.INTERRUPT)
                .map(Route::number)
                .distinct()
                .toList();
        queueCpus = interrupted.isEmpty() ? List.of(0) : interrupted;
        stage = new Stage(subject, (double) script.steps().totalNs(), hostCpus, numbers(queueCpus));
        workload = stage.workload();
    }

    static Stage of(String subject, Script script, Cast cast, Ledger ledger, int hostCpus, double rateScale) {
        var staging = new Staging(subject, script, cast, hostCpus);
        staging.workload.hz((int) Math.max(
                1,
                Math.min(
                        10_000,
                        1_000_000_000 / Math.max(1, ledger.header().host().tickNs()))));
        // A recorded time already holds the wake-ups, the context switches and the system calls.
        staging.workload
                .costs()
                .entry(entryNs(script, cast, ledger.balance()))
                .poll(0)
                .wake(0)
                .remoteWake(0)
                .contextSwitch(0)
                .read(0);
        cast.endpoints().forEach(staging::addSocket);
        cast.actors().forEach(staging::addThread);
        staging.addStandIns(cast);
        script.rivals.forEach(staging::addRival);
        for (Endpoint endpoint : cast.endpoints()) {
            staging.addTraffic(endpoint.part().inflow, staging.socket(endpoint), rateScale);
        }
        staging.addTraffic(
                script.otherTraffic, staging.workload.socket("other traffic").foreign(), 1);
        return staging.stage;
    }

    private static Stream<Inflow> inflows(Script script, Cast cast) {
        return Stream.concat(
                        cast.endpoints().stream().map(socket -> socket.part().inflow), Stream.of(script.otherTraffic))
                .filter(inflow -> inflow.packets() > 0);
    }

    /** Returns the mean cost of one interrupt, with its top half. */
    static long entryNs(Script script, Cast cast, Balance balance) {
        double interrupts =
                inflows(script, cast).mapToDouble(Inflow::interrupts).sum();
        return interrupts < 1 ? 0 : Math.round((balance.topHalfNs() + balance.entryNs()) / interrupts);
    }

    private static int[] numbers(List<Integer> cpus) {
        return cpus.stream().mapToInt(cpu -> cpu).toArray();
    }

    private void addSocket(Endpoint endpoint) {
        List<String> aliases = List.of(
                String.valueOf(endpoint.line().localPort()),
                endpoint.line().endpoint(),
                String.valueOf(endpoint.line().inode()));
        long bufferBytes = SocketPart.bufferBytes(endpoint.line().bufferBytes());
        sockets.put(endpoint.name(), stage.open(endpoint.name(), aliases, bufferBytes, endpoint.payloadBytes()));
    }

    private SocketSpec socket(Endpoint endpoint) {
        return Objects.requireNonNull(sockets.get(endpoint.name()));
    }

    private void addThread(Actor actor) {
        List<String> aliases =
                List.of(actor.line().name(), String.valueOf(actor.line().tid()));
        TaskSpec task =
                addTask(actor.name(), aliases, actor.habits(), actor.cpus()).priority(actor.priority());
        actor.sockets().forEach(endpoint -> task.reads(socket(endpoint)));
        tasks.put(actor.line().id(), task);
    }

    private TaskSpec addTask(String name, List<String> aliases, Habits habits, List<Integer> cpus) {
        RecordedWork work = habits.work();
        cpus.forEach(stage::includeCpu);
        TaskSpec task = stage.add(name, aliases, work == null ? null : work::periodic)
                .on(numbers(cpus))
                .perPacket(habits.perPacketNs());
        if (work != null) {
            task.work(work);
        }
        if (habits.absences().rows() > 0) {
            task.absent(() -> new RecordedAbsences(script.steps(), habits.absences()));
        }
        return task;
    }

    /** Somebody reads a socket that the agent does not see, though the trace cannot say who. */
    private void addStandIns(Cast cast) {
        Set<Integer> allCpus = new HashSet<>(queueCpus);
        cast.actors().forEach(actor -> allCpus.addAll(actor.cpus()));
        for (Endpoint endpoint : cast.endpoints()) {
            if (!endpoint.line().hooked()) {
                stage.add("(reader of " + endpoint.name() + ")", List.of(), null)
                        .on(numbers(List.copyOf(allCpus)))
                        .reads(socket(endpoint))
                        .perPacket(Habits.READ_NS);
            }
        }
    }

    private void addRival(int cpu, ThreadPart rival) {
        if (script.contended(cpu)) {
            Habits habits = Habits.of(script, cpu, rival, rival.series.sum(ThreadPart.OWN_NS), false, List.of());
            addTask("(other processes on CPU " + cpu + ")", List.of(), habits, List.of(cpu));
        }
    }

    private void addTraffic(Inflow inflow, SocketSpec socket, double rateScale) {
        if (inflow.packetNs() > 0) {
            socket.packetCost(inflow.packetNs());
        }
        double total = (double) Math.round(inflow.packets() * rateScale);
        double covered = 0;
        for (Map.Entry<Route, Double> share : inflow.routes().entrySet()) {
            long before = Math.round(total * covered);
            covered += share.getValue();
            long packets = Math.round(total * covered) - before;
            Route route = share.getKey();
            boolean interrupts = route.kind() == Route.Kind.INTERRUPT;
            var arrivals = new RecordedArrivals(script.steps(), inflow, packets, interrupts);
            if (packets > 0 && interrupts) {
                workload.traffic(stage.device(), arrivals, socket).steeredTo(queueCpus.indexOf(route.number()));
            } else if (packets > 0) {
                workload.loopback(sender(route), arrivals, socket);
            }
        }
    }

    /**
     * Senders in other processes get a CPU of their own, beyond the host's, as the trace has nothing on them. They rank
     * lowest, so that their receive work counts as no priority inversion.
     */
    private TaskSpec sender(Route route) {
        TaskSpec own = route.kind() == Route.Kind.OWN_SENDER ? tasks.get(route.number()) : null;
        if (own != null) {
            return own;
        }
        if (foreignSender == null) {
            stage.includeCpu(hostCpus);
            foreignSender =
                    workload.task("(senders in other processes)").on(hostCpus).priority(Priority.IDLE);
        }
        return foreignSender;
    }
}
