package dev.irqledger.replay;

import dev.irqledger.input.BadInputException;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.replay.Cast.Actor;
import dev.irqledger.replay.Cast.Endpoint;
import dev.irqledger.sim.Policy;
import dev.irqledger.sim.Workload;
import dev.irqledger.trace.Host;
import dev.irqledger.trace.Source;
import dev.irqledger.units.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A trace's threads, costs and arrivals, with the recorded charges to set beside the simulated ones. */
public final class TraceReplay implements Replay {
    /** A recorder is up well within this time of its application's start. */
    private static final long LONGEST_LEAD_IN_NS = 2_000_000_000;

    private final String subject;
    private final Script script;
    private final Ledger ledger;
    private final Cast cast;
    private final int cpus;
    private final long earlyPackets;

    TraceReplay(String subject, Script script, Ledger ledger) {
        this.subject = subject;
        this.script = script;
        this.ledger = ledger;
        cpus = Math.max(ledger.header().host().cpus(), script.highestCpu + 1);
        if (cpus > Workload.MAX_CPUS) {
            throw new BadInputException(subject + ": a host with " + cpus + " CPUs is over the limit of "
                    + Workload.MAX_CPUS + " for a replay");
        }
        script.trim();
        earlyPackets = makeLeadIn(script);
        cast = Cast.of(script, ledger);
    }

    /** Packets that came before the first interval have no time, so they get as long as they need at the mean rate. */
    private static long makeLeadIn(Script script) {
        long early = 0;
        long all = 0;
        for (SocketPart socket : script.sockets.values()) {
            Series series = socket.inflow.series;
            early += series.rows() > 0 && series.step(0) == 0 ? series.get(0, Inflow.PACKETS) : 0;
            all += series.sum(Inflow.PACKETS);
        }
        Steps steps = script.steps();
        double ns = (double) early / (all - early) * (steps.totalNs() - steps.endNs(0));
        steps.leadIn(early == 0 ? 0 : (long) Math.max(1, Math.min(LONGEST_LEAD_IN_NS, ns)));
        return early;
    }

    /** Returns the name in the results of the first thread with a tid, unless that thread did nothing. */
    public Optional<String> taskName(int tid) {
        return cast.actors().stream()
                .filter(actor -> actor.line().tid() == tid)
                .map(Actor::name)
                .findFirst();
    }

    /** Returns the name in the results of a socket, unless no packet came for it. */
    public Optional<String> socketName(long inode) {
        return cast.endpoints().stream()
                .filter(socket -> socket.line().inode() == inode)
                .map(Endpoint::name)
                .findFirst();
    }

    @Override
    public Policy recordedPolicy() {
        Host host = ledger.header().host();
        return Policy.ofKernel(host.kernel(), !host.billsInterrupts());
    }

    @Override
    public Plan plan(WhatIf whatIf) {
        Stage stage = Staging.of(subject, script, cast, ledger, cpus, whatIf.scale());
        List<String> assumptions = whatIf.applyTo(stage);
        assumptions.addAll(method());
        assumptions.addAll(gaps());
        return new Plan(subject, stage.workload(), cast.recorded(), assumptions);
    }

    private List<String> method() {
        long intervalNs = ledger.header().intervalNs();
        long joined = script.steps().intervalsInStep();
        long entryNs = Staging.entryNs(script, cast, ledger.balance());
        return List.of(
                "The recorded kernel is closest to " + recordedPolicy() + ". Under every policy, real-time threads are "
                        + "throttled at 950 ms a second, and a receive ring holds 1,024 packets.",
                "Arrivals are evenly spaced within each " + Figures.duration(joined * intervalNs)
                        + ", in clumps of as many packets as an interrupt brought"
                        + (joined > 1 ? "; --from and --duration replay a part at the recorded interval." : "."),
                "Receive costs are the ledger's means, "
                        + (ledger.header().source() == Source.EBPF ? "from eBPF" : "which are estimates")
                        + (ledger.balance().entryNs() > 0
                                ? ", with " + Figures.duration(entryNs) + " for each interrupt."
                                : ". They leave out the entry of an interrupt; --calibration adds it."),
                "Threads keep their priority and the CPUs that they mostly ran on. One that never slept takes all the "
                        + "CPU it can get; any other does its recorded work, a reader at a fixed cost for each datagram.");
    }

    private List<String> gaps() {
        List<String> sentences = new ArrayList<>();
        if (cast.actors().stream().anyMatch(actor -> actor.habits().absences().rows() > 0)) {
            sentences.add("Where the JVM paused, or a socket filled while its readers slept, they are kept away for as "
                    + "long as that takes. A burst shorter than an interval is replayed in the same way.");
        }
        if (cast.endpoints().stream().anyMatch(socket -> socket.line().readers().size() > 1)) {
            sentences.add("The readers of one socket take turns.");
        }
        if (cast.endpoints().stream().anyMatch(socket -> !socket.line().hooked())) {
            sentences.add("A socket that the agent did not see has a stand-in reader at nice 0"
                    + (ledger.header().source() == Source.EBPF
                            ? "."
                            : ", and only its drops and its queue as arrivals."));
        }
        if (cast.endpoints().isEmpty()) {
            sentences.add("The trace shows no packet for the process's UDP sockets.");
        }
        if (script.otherTraffic.packets() > 0) {
            sentences.add("TCP and other processes' packets keep their rate, and count only as receive work.");
        }
        if (earlyPackets > 0) {
            sentences.add("The " + Figures.count(earlyPackets) + " datagrams from before the first interval come in a "
                    + "lead-in of " + Figures.duration(script.steps().endNs(0)) + ".");
        }
        if (script.lostEarly > 0) {
            sentences.add("The " + Figures.count(script.lostEarly) + " packets lost at a device or a backlog are left "
                    + "out, as their sockets are unknown.");
        }
        if (script.trimmed) {
            sentences.add("Only the " + Script.MOST_PARTS + " busiest threads and sockets are replayed.");
        }
        return sentences;
    }
}
