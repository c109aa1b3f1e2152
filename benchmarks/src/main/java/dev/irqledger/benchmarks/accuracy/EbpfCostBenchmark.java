package dev.irqledger.benchmarks.accuracy;

import dev.irqledger.benchmarks.Bench;
import dev.irqledger.benchmarks.Mean;
import dev.irqledger.benchmarks.accuracy.SelfTraffic.Shape;
import dev.irqledger.host.control.Affinity;
import dev.irqledger.host.control.NetworkNamespace;
import dev.irqledger.host.ebpf.EbpfUnavailableException;
import dev.irqledger.host.ebpf.KernelWork;
import dev.irqledger.host.ebpf.ReceiveTracer;
import dev.irqledger.report.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * What the eBPF programs add to a packet: the same traffic with nothing loaded, with them, and with
 * {@code softirqs -N}, by turns. Three programs fire for each run and one for each packet, so a run of one packet is
 * the worst case. It exits with 1 if any case is over the limit.
 */
public final class EbpfCostBenchmark {
    private static final int LIMIT_NS = 250;
    private static final int WARM_UP_ROUNDS = 5;
    private static final int ROUNDS = 50;
    private static final List<Shape> SHAPES = List.of(
            new Shape(1, 1), new Shape(1, SelfTraffic.SOCKETS), new Shape(4, 1), new Shape(8, 1), new Shape(32, 1));

    private final SelfTraffic traffic;

    /** A packet's time in each shape. */
    private record Round(List<Double> bareNs, List<Double> tracedNs, List<Double> softirqsNs) {}

    private EbpfCostBenchmark(SelfTraffic traffic) {
        this.traffic = traffic;
    }

    public static void main(String[] args) throws IOException, EbpfUnavailableException {
        System.out.println(Bench.machine());
        Affinity.pin(0, Affinity.of(0).get(0));
        List<Round> rounds = new ArrayList<>();
        try (NetworkNamespace namespace = NetworkNamespace.create()) {
            EbpfCostBenchmark benchmark = new EbpfCostBenchmark(new SelfTraffic(namespace));
            while (rounds.size() < WARM_UP_ROUNDS + ROUNDS) {
                rounds.add(new Round(benchmark.bare(), benchmark.traced(), benchmark.underSoftirqs()));
            }
        }
        System.exit(print(rounds.subList(WARM_UP_ROUNDS, rounds.size())) ? 0 : 1);
    }

    private static boolean print(List<Round> rounds) {
        Table table = new Table()
                .right("packets a run", "sockets", "send and read ns", "softirqs adds ns", "irqledger adds ns")
                .left("limit " + LIMIT_NS);
        boolean met = true;
        for (Shape shape : SHAPES) {
            int i = SHAPES.indexOf(shape);
            Mean added = mean(rounds, round -> round.tracedNs.get(i) - round.bareNs.get(i));
            met &= added.value() <= LIMIT_NS;
            table.row(
                    shape.packetsInRun(),
                    shape.sockets(),
                    mean(rounds, round -> round.bareNs.get(i)).format(0),
                    mean(rounds, round -> round.softirqsNs.get(i) - round.bareNs.get(i))
                            .format(0),
                    added.format(0),
                    added.value() <= LIMIT_NS ? "met" : "MISSED");
        }
        System.out.print("For each packet; +- is a 95% interval\n" + table);
        return met;
    }

    private static Mean mean(List<Round> rounds, ToDoubleFunction<Round> value) {
        return Mean.of(rounds.stream().map(value::applyAsDouble).toList());
    }

    private List<Double> bare() throws IOException {
        List<Double> packetNs = new ArrayList<>();
        for (Shape shape : SHAPES) {
            packetNs.add(traffic.packetNs(shape));
        }
        return packetNs;
    }

    private List<Double> traced() throws IOException, EbpfUnavailableException {
        try (ReceiveTracer tracer = ReceiveTracer.start(ProcessHandle.current().pid())) {
            long before = traffic.packets();
            List<Double> packetNs = bare();
            List<KernelWork> work = new ArrayList<>();
            tracer.drain(work::add);
            if (work.stream().mapToLong(KernelWork::packets).sum() < traffic.packets() - before) {
                throw new IllegalStateException("the programs did not see every packet");
            }
            return packetNs;
        }
    }

    private List<Double> underSoftirqs() throws IOException {
        try (Softirqs running = new Softirqs()) {
            return bare();
        }
    }
}
