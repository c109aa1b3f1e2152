package dev.irqledger.sim;

import dev.irqledger.accounting.InterruptsPerTick;
import dev.irqledger.scheduling.Predictor;
import dev.irqledger.scheduling.Priority;
import dev.irqledger.scheduling.WaiterHeap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The parts of one run, built from a workload and wired together. */
final class Machine {
    final Workload workload;
    final KernelPolicy policy;
    final InterruptsPerTick interruptsPerTick;
    final Calendar cpuEvents;
    final Timers timers;
    final Scheduler scheduler;
    final Cpu[] cpus;
    final Socket[] sockets;
    final List<Device> devices = new ArrayList<>();
    final List<RxQueue> queues = new ArrayList<>();
    final List<Task> tasks = new ArrayList<>();
    private final int tickTimer;

    /** {@code jiffies}. */
    long ticks;

    Machine(Workload workload, KernelPolicy policy, Predictor predictor, @Nullable ScheduleListener listener) {
        this.workload = workload;
        this.policy = policy;
        interruptsPerTick = new InterruptsPerTick(workload.tickNs, workload.gain);
        cpuEvents = new Calendar(workload.cpus);
        cpus = new Cpu[workload.cpus];
        scheduler = new Scheduler(cpus, workload.costs.switchNs);
        sockets = workload.sockets.stream()
                .map(spec -> new Socket(spec, workload.costs))
                .toArray(Socket[]::new);
        int queueCount = workload.devices.stream()
                .mapToInt(spec -> spec.queueCpus.length)
                .sum();
        long working = workload.tasks.stream().filter(spec -> spec.work != null).count();
        long absent =
                workload.tasks.stream().filter(spec -> spec.absences != null).count();
        timers = new Timers(1 + queueCount + (int) (working + absent));
        tickTimer = timers.add(this::tick);
        timers.set(tickTimer, workload.tickNs);
        Arrays.setAll(cpus, number -> new Cpu(number, this, listener));
        workload.devices.forEach(spec -> addDevice(spec, predictor));
        workload.tasks.forEach(this::addTask);
        for (Cpu cpu : cpus) {
            RxQueue[] served = queues.stream().filter(queue -> queue.cpu == cpu).toArray(RxQueue[]::new);
            if (served.length > 0) {
                cpu.serve(served, policy.bottomHalves(this, cpu, served));
            }
        }
    }

    Task kernelThread(String name, Priority priority, Cpu cpu, BooleanSupplier chore) {
        var allowed = new BitSet();
        allowed.set(cpu.number);
        var thread = new Task(name, priority, allowed, this);
        thread.chore = chore;
        tasks.add(thread);
        return thread;
    }

    private void tick(long nowNs) {
        ticks++;
        timers.set(tickTimer, nowNs + workload.tickNs);
        for (Cpu cpu : cpus) {
            cpu.tick(nowNs);
        }
    }

    private void addDevice(DeviceSpec spec, Predictor predictor) {
        var waiters = new WaiterHeap();
        var own = new RxQueue[spec.queueCpus.length];
        Arrays.setAll(own, number -> new RxQueue(spec, number, waiters, predictor.create(), this));
        Collections.addAll(queues, own);
        devices.add(new Device(waiters, own));
    }

    private void addTask(TaskSpec spec) {
        var allowed = (BitSet) spec.cpus.clone();
        if (allowed.isEmpty()) {
            allowed.set(0, cpus.length);
        }
        var task = new Task(spec.name, spec.priority, allowed, this);
        tasks.add(task);
        if (spec.work != null) {
            task.jobs = new JobRunner(task, spec.work, timers);
        }
        if (!spec.sockets.isEmpty()) {
            List<Socket> read =
                    spec.sockets.stream().map(socket -> sockets[socket.index]).toList();
            task.reader = new Reader(task, read, devicesFeeding(spec), spec, this);
            task.reader.await(0);
        }
    }

    private List<Device> devicesFeeding(TaskSpec spec) {
        return workload.traffic.stream()
                .filter(traffic ->
                        policy.tracksWaiters() && traffic.sockets.stream().anyMatch(spec.sockets::contains))
                .map(traffic -> devices.get(traffic.device.index))
                .distinct()
                .toList();
    }
}
