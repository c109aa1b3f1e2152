package dev.irqledger.replay;

import dev.irqledger.ledger.Interval;
import dev.irqledger.ledger.Interval.SocketActivity;
import dev.irqledger.ledger.Payment;
import dev.irqledger.trace.CpuSample;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.Source;
import dev.irqledger.trace.ThreadSample;
import dev.irqledger.trace.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the routes that one interval's packets took: for each socket with eBPF, and for all alike without. */
final class Deliveries {
    /** Packets that took one route, with the interrupts that they raised and their bottom halves' time. */
    record Delivery(Route route, double packets, double interrupts, double bottomHalfNs) {
        Delivery plus(Delivery other) {
            return new Delivery(
                    route, packets + other.packets, interrupts + other.interrupts, bottomHalfNs + other.bottomHalfNs);
        }

        Delivery times(double share) {
            return new Delivery(route, packets * share, interrupts * share, bottomHalfNs * share);
        }
    }

    private final Interval interval;
    private final Map<Integer, CpuSample> cpus = new HashMap<>();
    private final Set<Integer> senders;
    private final Map<Long, List<Delivery>> measured = new HashMap<>();
    private final Map<Route, Delivery> estimated = new LinkedHashMap<>();
    private double estimatedPackets;

    Deliveries(Interval interval) {
        this.interval = interval;
        Sample sample = interval.sample();
        sample.cpus().forEach(cpu -> cpus.put(cpu.cpu(), cpu));
        senders = sample.threads().stream()
                .filter(thread -> thread.sent() > 0)
                .map(ThreadSample::tid)
                .collect(Collectors.toSet());
        if (interval.header().source() == Source.EBPF) {
            sample.work().forEach(this::measure);
        } else {
            interval.payments().forEach(this::estimate);
        }
    }

    private void measure(Work work) {
        // eBPF counts no packets for TCP or other processes, so there each run stands for one.
        long packets = work.inode() == Work.NO_SOCKET ? work.runs() : work.packets() + work.dropped();
        Route route = route(work.cpu(), work.payer(), work.interrupts(), work.runs());
        measured.computeIfAbsent(work.inode(), inode -> new ArrayList<>())
                .add(new Delivery(route, (double) packets, (double) work.interrupts(), (double) work.bottomHalfNs()));
    }

    private void estimate(Payment payment) {
        CpuSample cpu = cpus.get(payment.cpu());
        double packets = payment.cost().packets();
        long runs = cpu == null ? 0 : cpu.netRx();
        long interrupts = cpu == null ? 0 : cpu.nicIrqs() + cpu.rpsIrqs();
        double share = cpu == null ? 0 : packets / (double) Math.max(1, cpu.packets());
        Route route = route(payment.cpu(), payment.payer(), interrupts, runs);
        var delivery = new Delivery(route, packets, share * Math.min(interrupts, runs), (double)
                payment.cost().bottomHalfNs());
        estimated.merge(route, delivery, Delivery::plus);
        estimatedPackets += packets;
    }

    /** A sender that paid for runs of which few began with an interrupt had the work in its own system call. */
    private Route route(int cpu, int payer, long interrupts, long runs) {
        if (2 * interrupts < Math.max(1, runs)) {
            if (payer == Work.OTHER_PROCESS) {
                return Route.FOREIGN_SENDER;
            } else if (senders.contains(payer)) {
                return new Route(
                        Route.Kind.OWN_SENDER, interval.threads().apply(payer).id());
            }
        }
        return Route.interrupt(cpu);
    }

    List<Delivery> to(SocketActivity activity) {
        return measured.getOrDefault(activity.socket().info().inode(), share((double) activity.arrived()));
    }

    /** Returns those for TCP, other processes and closed ports. */
    List<Delivery> toOthers() {
        long arrived =
                interval.sockets().stream().mapToLong(SocketActivity::arrived).sum();
        return measured.getOrDefault(Work.NO_SOCKET, share(estimatedPackets - (double) arrived));
    }

    private List<Delivery> share(double packets) {
        if (packets <= 0 || estimatedPackets <= 0) {
            return List.of();
        }
        return estimated.values().stream()
                .map(delivery -> delivery.times(Math.min(1, packets / estimatedPackets)))
                .toList();
    }
}
