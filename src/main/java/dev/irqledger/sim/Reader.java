package dev.irqledger.sim;

import dev.irqledger.scheduling.WaiterHeap.Waiter;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** The reading side of a task: it takes from its sockets in turn, and is a waiter while all of them are empty. */
final class Reader {
    static final int LATENCY_DIGITS = 2;

    final Task task;
    final Socket[] sockets;
    final long[] datagrams;
    final Histogram latencyNs = new Histogram(LATENCY_DIGITS);
    private final int[] numberAtSocket;
    private final Device[] devices;
    private final Waiter[] requests;
    private final long serviceNs;
    private final @Nullable Absences absences;
    private final Timers timers;
    private final int returnTimer;
    private int turn;
    private boolean away;
    private boolean afterDatagram;
    boolean waiting;

    /** {@code devices} are those that the task registers with: under ISA, all that feed its sockets. */
    Reader(Task task, List<Socket> sockets, List<Device> devices, TaskSpec spec, Machine machine) {
        this.task = task;
        this.sockets = sockets.toArray(Socket[]::new);
        this.devices = devices.toArray(Device[]::new);
        serviceNs = machine.workload.costs.readNs + spec.perPacketNs;
        absences = spec.absences == null ? null : spec.absences.get();
        timers = machine.timers;
        returnTimer = absences == null ? -1 : timers.add(this::comeBack);
        datagrams = new long[sockets.size()];
        requests = devices.stream().map(device -> new Waiter(task.priority)).toArray(Waiter[]::new);
        numberAtSocket =
                sockets.stream().mapToInt(socket -> socket.add(this, task.rank)).toArray();
    }

    /** Returns whether the task will look at its sockets when it next runs. */
    boolean ready() {
        return !waiting && !away;
    }

    /** Takes one datagram and gives the task the work for it. With none to take, it registers as a waiter. */
    boolean read(long nowNs) {
        if (absences != null && leaves(absences, nowNs)) {
            return false;
        }
        for (int tried = 0; tried < sockets.length; tried++) {
            turn = turn + 1 == sockets.length ? 0 : turn + 1;
            if (sockets[turn].queued() > 0) {
                latencyNs.recordValue(nowNs - sockets[turn].take(numberAtSocket[turn]));
                datagrams[turn]++;
                task.stepNs = serviceNs;
                afterDatagram = true;
                return true;
            }
        }
        await(nowNs);
        return false;
    }

    void await(long nowNs) {
        waiting = true;
        for (int i = 0; i < devices.length; i++) {
            devices[i].register(requests[i], nowNs);
        }
    }

    private boolean leaves(Absences times, long nowNs) {
        long backNs = times.backAtNs(nowNs, afterDatagram);
        afterDatagram = false;
        away = backNs > nowNs;
        if (away) {
            timers.set(returnTimer, backNs);
        }
        return away;
    }

    private void comeBack(long nowNs) {
        away = false;
        task.wake(nowNs);
    }

    void dataReady(long nowNs) {
        waiting = false;
        for (int i = 0; i < devices.length; i++) {
            devices[i].waiters.withdraw(requests[i]);
        }
        task.wake(nowNs);
    }
}
