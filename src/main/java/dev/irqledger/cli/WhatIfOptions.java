package dev.irqledger.cli;

import static dev.irqledger.cli.OptionValue.parsed;

import dev.irqledger.agent.options.Units;
import dev.irqledger.replay.WhatIf;
import dev.irqledger.scheduling.Priority;
import dev.irqledger.sim.Workload;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The changes that {@code replay} makes to a recording. */
final class WhatIfOptions {
    @Option(names = "--rate-scale", paramLabel = "X", description = "Multiply the packet rate.")
    private double rateScale = 1;

    @Option(
            names = "--priority",
            paramLabel = "THREAD=PRIORITY",
            description = "Give a thread (name or tid) fifo:50, rr:10, nice:-5, normal or idle.")
    private List<String> priorities = new ArrayList<>();

    @Option(names = "--cpu", paramLabel = "THREAD=CPUS", description = "Confine a thread to CPUs, as in reader=0,2.")
    private List<String> cpus = new ArrayList<>();

    @Option(
            names = "--buffer",
            paramLabel = "[PORT=]SIZE",
            description = "The buffer that the kernel grants (twice SO_RCVBUF), for one port or all.")
    private List<String> buffers = new ArrayList<>();

    @Option(names = "--per-packet", paramLabel = "[THREAD=]TIME", description = "A reader's CPU time for a datagram.")
    private List<String> packetTimes = new ArrayList<>();

    @Option(
            names = "--period",
            paramLabel = "THREAD=TIME",
            description = "Take a thread's work as periodic, and count its missed deadlines.")
    private List<String> periods = new ArrayList<>();

    @Option(names = "--irq-cpu", paramLabel = "CPU", description = "Move all receive interrupts to one CPU.")
    private @Nullable Integer interruptCpu;

    @Option(names = "--napi-priority", paramLabel = "PRIORITY", description = "Of the NAPI threads under threaded.")
    private @Nullable String napiPriority;

    @Option(names = "--spinner", paramLabel = "PRIORITY", description = "Add a CPU-bound task on the interrupts' CPU.")
    private @Nullable String spinner;

    @Option(names = "--seed", paramLabel = "N", description = "Seed of the arrivals within an interval (default 1).")
    private long seed = 1;

    WhatIf whatIf() {
        WhatIf whatIf = parsed("--rate-scale", () -> new WhatIf().seed(seed).rateScale(rateScale));
        each("--priority", priorities, true, (thread, value) -> whatIf.priority(thread, Priority.parse(value)));
        each("--cpu", cpus, true, (thread, value) -> whatIf.cpus(thread, cpuList(value)));
        each("--buffer", buffers, false, (socket, value) -> whatIf.buffer(socket, Units.parseSize(value)));
        each("--per-packet", packetTimes, false, (thread, value) -> whatIf.perPacket(thread, nanos(value)));
        each("--period", periods, true, (thread, value) -> whatIf.period(thread, nanos(value)));
        if (interruptCpu != null) {
            whatIf.interruptCpu(interruptCpu);
        }
        if (napiPriority != null) {
            whatIf.napiPriority(priority("--napi-priority", napiPriority));
        }
        return spinner == null ? whatIf : whatIf.spinner(priority("--spinner", spinner));
    }

    /** A thread's name may hold an equals sign, and a value cannot. */
    private static void each(
            String option, List<String> given, boolean needsName, BiFunction<String, String, WhatIf> change) {
        for (String text : given) {
            int split = text.lastIndexOf('=');
            parsed(option, () -> {
                if (split < 0 && needsName) {
                    throw new IllegalArgumentException("name the thread, as in " + option + " reader=" + text);
                }
                return change.apply(split < 0 ? "*" : text.substring(0, split), text.substring(split + 1));
            });
        }
    }

    private static int[] cpuList(String text) {
        if (!text.matches("[0-9]{1,6}(,[0-9]{1,6}){0,1023}+")) {
            throw new IllegalArgumentException("'" + text + "' is not a list of CPUs; write 1 or 0,2");
        }
        return Arrays.stream(text.split(",", -1)).mapToInt(Integer::parseInt).toArray();
    }

    private static long nanos(String text) {
        long ns = Units.parseDuration(text).toNanos();
        if (ns > Workload.MAX_DURATION_NS) {
            throw new IllegalArgumentException(text + " is over the limit of 24h");
        }
        return ns;
    }

    private static Priority priority(String option, String text) {
        return parsed(option, () -> Priority.parse(text));
    }
}
