package dev.irqledger.replay;

import dev.irqledger.scheduling.Priority;
import dev.irqledger.sim.Comparison;
import dev.irqledger.sim.Work;
import dev.irqledger.units.Figures;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Changes to a recording. A thread is named by its name or its tid, and a socket by its port, its address with the
 * port, or its inode. {@code *} names them all.
 */
public final class WhatIf {
    private static final double LEAST_SCALE = 1e-6;
    private static final double LARGEST_SCALE = 1e6;

    private record Change(String description, Consumer<Stage> action) {}

    private final List<Change> changes = new ArrayList<>();
    private double rateScale = 1;
    private long seed = 1;

    /** Starts with no change. */
    public WhatIf() {}

    /** Multiplies the rate of the application's packets. */
    public WhatIf rateScale(double factor) {
        if (!(factor >= LEAST_SCALE && factor <= LARGEST_SCALE)) {
            throw new IllegalArgumentException("the scale runs from 0.000001 to 1000000, not " + factor);
        }
        rateScale = factor;
        return this;
    }

    /** Sets the seed that places the arrivals within each interval. */
    public WhatIf seed(long value) {
        seed = value;
        return this;
    }

    /** Gives a thread another scheduling class and level. */
    public WhatIf priority(String thread, Priority priority) {
        return change(
                thread + " runs at " + priority,
                stage -> stage.roles(thread).forEach(role -> role.task().priority(priority)));
    }

    /** Confines a thread to these CPUs. */
    public WhatIf cpus(String thread, int... cpus) {
        return change(thread + " runs on CPU " + Arrays.toString(cpus).replaceAll("[\\[\\]]", ""), stage -> {
            Arrays.stream(cpus).forEach(stage::needCpu);
            stage.roles(thread).forEach(role -> role.task().on(cpus));
        });
    }

    /** Sets the CPU time that a thread takes for each datagram. */
    public WhatIf perPacket(String thread, long ns) {
        return change(
                thread + " takes " + Figures.duration(ns) + " for a datagram",
                stage -> stage.roles(thread).forEach(role -> role.task().perPacket(ns)));
    }

    /** Deals a thread's own work out in equal jobs, each due at the end of its period, so that misses are counted. */
    public WhatIf period(String thread, long ns) {
        if (ns <= 0) {
            throw new IllegalArgumentException("a period must be above 0");
        }
        return change(
                thread + " has an equal part of its work due every " + Figures.duration(ns),
                stage -> stage.roles(thread).forEach(role -> role.makePeriodic(ns)));
    }

    /** Sets a socket's buffer as the kernel counts it, which is twice the SO_RCVBUF asked for. */
    public WhatIf buffer(String socket, long bytes) {
        return change(
                "socket " + socket + " is granted a buffer of " + Figures.count(bytes) + " bytes",
                stage -> stage.ports(socket).forEach(port -> port.socket().buffer(bytes, port.payloadBytes())));
    }

    /** Moves every receive interrupt to one CPU. */
    public WhatIf interruptCpu(int cpu) {
        return change("receive interrupts go to CPU " + cpu, stage -> stage.moveQueuesTo(cpu));
    }

    /** Sets the priority of the NAPI threads under the threaded policy. */
    public WhatIf napiPriority(Priority priority) {
        return change("NAPI threads run at " + priority, stage -> stage.device().threadPriority(priority));
    }

    /** Adds a task named spinner that computes without end on the CPU of the first receive queue. */
    public WhatIf spinner(Priority priority) {
        changes.add(
                0,
                new Change(
                        "a spinner at " + priority + " shares the CPU that takes the interrupts",
                        stage -> stage.add("spinner", List.of(), null)
                                .on(stage.firstQueueCpu())
                                .priority(priority)
                                .work(Work.continuous())));
        return this;
    }

    private WhatIf change(String description, Consumer<Stage> action) {
        changes.add(new Change(description, action));
        return this;
    }

    double scale() {
        return rateScale;
    }

    /** Makes the changes, and returns a sentence on each. */
    List<String> applyTo(Stage stage) {
        stage.workload().seed(seed);
        List<String> sentences = new ArrayList<>();
        if (rateScale != 1) {
            sentences.add(Comparison.WHAT_IF + "packets come at "
                    + BigDecimal.valueOf(rateScale).stripTrailingZeros().toPlainString() + " times the rate.");
        }
        for (Change change : changes) {
            change.action().accept(stage);
            sentences.add(Comparison.WHAT_IF + change.description() + ".");
        }
        return sentences;
    }
}
