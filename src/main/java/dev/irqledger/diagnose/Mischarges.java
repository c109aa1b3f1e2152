package dev.irqledger.diagnose;

import static dev.irqledger.units.Figures.duration;
import static dev.irqledger.units.Figures.percent;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import dev.irqledger.diagnose.Finding.Impact;
import dev.irqledger.diagnose.Finding.Kind;
import dev.irqledger.diagnose.Finding.Severity;
import dev.irqledger.ledger.Interval;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.ThreadLine;
import dev.irqledger.ledger.Transfer;
import dev.irqledger.trace.CpuSample;
import dev.irqledger.trace.Source;
import java.util.List;
import java.util.Map;

/** Finds threads that paid for packets which were not theirs. */
final class Mischarges implements Check {
    private static final long LEAST_NS = 10_000_000;
    private static final double LEAST_SHARE_OF_THREAD = 0.02;
    private static final long CRITICAL_NS = 100_000_000;
    private static final double CRITICAL_SHARE_OF_THREAD = 0.1;

    /** A thread that hardly ran may lose much of its time, and nobody would notice. */
    private static final double LEAST_SHARE_OF_RECORDING = 0.005;

    private static final long ALWAYS_NOTICED_NS = 10_000_000_000L;
    private static final int CAUSERS_NAMED = 3;

    private double loopbackPackets;
    private double devicePackets;
    private double steeringInterrupts;

    @Override
    public void observe(Interval interval) {
        loopbackPackets += interval.sample().net().loopbackPackets();
        devicePackets += interval.sample().net().nicPackets();
        for (CpuSample cpu : interval.sample().cpus()) {
            steeringInterrupts += cpu.rpsIrqs();
        }
    }

    @Override
    public void conclude(Ledger ledger, Shortlist found) {
        Map<Integer, List<Transfer>> byPayer = ledger.transfers().stream().collect(groupingBy(Transfer::payerId));
        double noticedNs = Math.min(ALWAYS_NOTICED_NS, LEAST_SHARE_OF_RECORDING * ledger.durationNs());
        for (ThreadLine thread : ledger.threads()) {
            List<Transfer> transfers = byPayer.getOrDefault(thread.id(), List.of());
            long namedNs = transfers.stream().mapToLong(Transfer::ns).sum();
            // Every reply over loopback is delivered in the replier's time. That is the price of sending it.
            long ns = paysBySending(thread) ? namedNs : thread.paidForOthersNs();
            if (ns >= Math.max(LEAST_NS, noticedNs) && ns >= LEAST_SHARE_OF_THREAD * thread.linuxNs()) {
                found.add(finding(ledger, thread, transfers, ns));
            }
        }
    }

    /** On loopback that is not steered, receive work runs inside the sender's system call. */
    private boolean paysBySending(ThreadLine thread) {
        return thread.sent() > 0 && loopbackPackets > devicePackets && steeringInterrupts < loopbackPackets / 50;
    }

    private Finding finding(Ledger ledger, ThreadLine thread, List<Transfer> transfers, long ns) {
        boolean estimated = ledger.header().source() == Source.PROC;
        int cpu = transfers.isEmpty() ? thread.cpu() : transfers.get(0).cpu();
        boolean oneCauser = !transfers.isEmpty()
                && transfers.stream()
                                .filter(t -> t.causerId() == transfers.get(0).causerId())
                                .mapToLong(Transfer::ns)
                                .sum()
                        >= 0.9 * ns;
        Evidence evidence = new Evidence(
                        Kind.MISCHARGED_THREAD,
                        "Thread " + thread.name() + " paid " + (estimated ? "an estimated " : "") + duration(ns)
                                + " for "
                                + (oneCauser
                                        ? "the packets of " + transfers.get(0).causer()
                                        : "others' packets") + ".")
                .say(charge(ledger, thread, ns))
                .say(causers(transfers, ns, cpu))
                .figure("tid", thread.tid())
                .figure("cpu", cpu)
                .figure("paidForOthersNs", ns)
                .figure("linuxNs", thread.linuxNs())
                .figure("correctedNs", thread.correctedNs());
        boolean sending = paysBySending(thread);
        evidence.figure("bySending", sending ? 1 : 0);
        if (sending) {
            evidence.advise("It sends over loopback, where the receive work runs inside the sender's system call.")
                    .advise("Compare threads by their corrected time. To move the work to another CPU, write that "
                            + "CPU's mask to /sys/class/net/lo/queues/rx-0/rps_cpus.");
        } else {
            evidence.advise("Keep the thread and the receive interrupts apart: move it off CPU " + cpu + " (taskset -p "
                            + "-c CPUS " + thread.tid() + "), or move the interrupts (/proc/irq/N/smp_affinity_list, "
                            + "or the queue's rps_cpus).")
                    .advise("If they must share a CPU, give the work a thread of its own: write 1 to "
                            + "/sys/class/net/DEV/threaded, or see 'irqledger enforce'.");
        }
        boolean critical = !sending && ns >= Math.max(CRITICAL_NS, CRITICAL_SHARE_OF_THREAD * thread.linuxNs());
        return evidence.finding(critical ? Severity.CRITICAL : Severity.WARNING, new Impact(0, ns));
    }

    private static String charge(Ledger ledger, ThreadLine thread, long ns) {
        if (!ledger.header().host().billsInterrupts()) {
            return "This kernel bills interrupt time to no task, so that is delay, on top of the "
                    + duration(thread.linuxNs()) + " that the thread ran.";
        }
        return "That is " + percent((double) Math.min(ns, thread.linuxNs()), (double) thread.linuxNs()) + " of the "
                + duration(thread.linuxNs()) + " that Linux charged it; corrected, its charge is "
                + duration(thread.correctedNs()) + ".";
    }

    private static String causers(List<Transfer> transfers, long ns, int cpu) {
        if (transfers.isEmpty()) {
            return "It last ran on CPU " + cpu + ". The packets were TCP, or for other processes or closed ports.";
        }
        List<Transfer> named = transfers.subList(0, Math.min(CAUSERS_NAMED, transfers.size()));
        long restNs = ns - named.stream().mapToLong(Transfer::ns).sum();
        return named.stream()
                .map(transfer -> duration(transfer.ns()) + " for " + transfer.causer() + " on CPU " + transfer.cpu())
                .collect(joining(
                        ", ", "It paid ", restNs > ns / 20 ? ", and " + duration(restNs) + " for others." : "."));
    }
}
