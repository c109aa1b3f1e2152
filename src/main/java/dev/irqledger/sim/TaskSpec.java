package dev.irqledger.sim;

import dev.irqledger.scheduling.Priority;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A task of a {@link Workload}. It may read sockets, do work of its own, or both, in which case packets go first. */
public final class TaskSpec {
    final String name;
    final int index;
    final BitSet cpus = new BitSet();
    final Set<SocketSpec> sockets = new LinkedHashSet<>();
    Priority priority = Priority.NORMAL;

    @Nullable
    Work work;

    @Nullable
    Supplier<Absences> absences;

    long perPacketNs;

    TaskSpec(String name, int index) {
        this.index = index;
        this.name = name;
    }

    /** Sets the scheduling class and level. */
    public TaskSpec priority(Priority value) {
        priority = value;
        return this;
    }

    /** Confines the task to these CPUs; none means any. */
    public TaskSpec on(int... allowed) {
        cpus.clear();
        for (int cpu : allowed) {
            cpus.set(cpu);
        }
        return this;
    }

    /** Makes the task a reader of a socket. It blocks when all its sockets are empty. */
    public TaskSpec reads(SocketSpec socket) {
        sockets.add(socket);
        return this;
    }

    /** Sets the work done on each datagram, on top of {@link Costs#read}. */
    public TaskSpec perPacket(long ns) {
        perPacketNs = ns;
        return this;
    }

    /** Keeps the task from its sockets at times. Each run asks for absences of its own. */
    public TaskSpec absent(Supplier<Absences> times) {
        absences = times;
        return this;
    }

    /** Sets the work that does not depend on packets. */
    public TaskSpec work(Work value) {
        work = value;
        return this;
    }
}
