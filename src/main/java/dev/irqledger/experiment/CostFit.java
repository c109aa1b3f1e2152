package dev.irqledger.experiment;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Calibrates the simulator at one mean rate. Evenly spaced packets mostly get an interrupt each, and packets in bursts
 * share theirs, so the two patterns together tell what is paid for each interrupt and what for each packet.
 */
public final class CostFit {
    public static final int RATE_PPS = 31_100;

    /** Well under the 950 ms for which Linux lets a real-time task run. */
    private static final long LONGEST_TRIAL_NS = 500_000_000;

    private static final long LONGEST_COST_NS = 100_000;
    private static final long COST_STEP_NS = 20;
    private static final int JITTER_STEPS = 16;

    /** If the patterns' interrupts per packet differ by less, noise would decide the split. */
    private static final double LEAST_CONTRAST = 0.1;

    private final Map<Trial, List<Reading>> readings = new HashMap<>();
    private final Platform platform;
    private final Trial idle;
    private final Trial even;
    private final Trial bursts;
    private final Trial reading;

    /** Each run of one of the calibration's trials. */
    public record Runs(Trial trial, List<Reading> readings) {}

    private record Split(long perInterruptNs, long perPacketNs) {}

    public CostFit(Platform platform, long lengthNs) {
        this.platform = platform;
        long trialNs = Math.min(lengthNs, LONGEST_TRIAL_NS);
        idle = new Trial(Load.unbroken(0), Setup.LINUX, 0, trialNs);
        even = new Trial(Load.unbroken(0), Setup.LINUX, RATE_PPS, trialNs);
        bursts = new Trial(Load.unbroken(Load.MEAN_BURST), Setup.LINUX, RATE_PPS, trialNs);
        reading = new Trial(Load.light(Load.MEAN_BURST), Setup.LINUX, RATE_PPS, trialNs);
    }

    /** The trials of one round. Each cost is a median over the rounds, so that one noisy moment spoils nothing. */
    public List<Trial> round() {
        return List.of(idle, even, bursts, reading);
    }

    public void add(Trial trial, Reading result) {
        readings.computeIfAbsent(trial, absent -> new ArrayList<>()).add(result);
    }

    /** All that the costs rest on. */
    public List<Runs> runs() {
        return round().stream()
                .map(trial -> new Runs(trial, readings.getOrDefault(trial, List.of())))
                .toList();
    }

    /** {@code pollNs} is a bottom half's fixed cost, which only eBPF can tell from the interrupt around it. */
    public HostCosts costs(long pollNs) {
        double idleShare = median(idle, result -> result.outcome().task().lostShare());
        Split loss = lossSplit(idleShare);
        Split sending = sendingSplit();
        HostCosts timed = new HostCosts(
                idleShare,
                loss.perInterruptNs,
                Math.min(pollNs, loss.perInterruptNs),
                loss.perPacketNs,
                0,
                0,
                0,
                sending.perPacketNs,
                sending.perInterruptNs);
        return withRead(withJitter(timed));
    }

    private Split lossSplit(double idleShare) {
        ToDoubleFunction<Reading> lossNs = result -> {
            Outcome.CpuBound task = result.outcome().task();
            return task.lostNs() - idleShare * (task.workNs() + task.lostNs());
        };
        return split(lossNs, bursts).orElseGet(() -> evenSplit(lossNs, Double.MAX_VALUE));
    }

    /**
     * Where interrupts are quick, bursts share them only while the reader runs too. A send must never come out free: a
     * whole burst would then slip in behind one interrupt.
     */
    private Split sendingSplit() {
        return Stream.of(bursts, reading)
                .flatMap(shared -> split(Reading::sendingNs, shared).stream())
                .filter(split -> split.perPacketNs > 0)
                .findFirst()
                .orElseGet(() -> evenSplit(Reading::sendingNs, 0));
    }

    /** Solves {@code time = interrupts * a + packets * b} for even packets and another pattern, if they differ enough. */
    private Optional<Split> split(ToDoubleFunction<Reading> timeNs, Trial shared) {
        double contrast = measured(even, Outcome::interruptsPerPacket) - measured(shared, Outcome::interruptsPerPacket);
        return contrast < LEAST_CONTRAST
                ? Optional.empty()
                : Optional.of(evenSplit(timeNs, (eachNs(even, timeNs) - eachNs(shared, timeNs)) / contrast));
    }

    /** Gives each interrupt as much of {@code wantedNs} as leaves neither cost below 0, and the packets the rest. */
    private Split evenSplit(ToDoubleFunction<Reading> timeNs, double wantedNs) {
        double interrupts = measured(even, Outcome::interruptsPerPacket);
        double eachNs = Math.max(0, eachNs(even, timeNs));
        double perInterrupt = Math.max(0, Math.min(wantedNs, eachNs / Math.max(interrupts, Double.MIN_NORMAL)));
        return new Split(Math.round(perInterrupt), Math.round(eachNs - perInterrupt * interrupts));
    }

    private double eachNs(Trial trial, ToDoubleFunction<Reading> timeNs) {
        return median(
                trial,
                result -> timeNs.applyAsDouble(result)
                        / Math.max(1, result.outcome().sent()));
    }

    /** The more the latency varies, the more often an interrupt is so late that it serves the next even packet too. */
    private HostCosts withJitter(HostCosts costs) {
        record Candidate(HostCosts costs, double error) {}
        return LongStream.rangeClosed(0, JITTER_STEPS)
                .mapToObj(step -> withLatency(costs, (double) step / JITTER_STEPS))
                .map(tried -> new Candidate(tried, Math.abs(excess(tried, even, Outcome::interruptsPerPacket))))
                .min(Comparator.comparingDouble(Candidate::error))
                .orElseThrow()
                .costs();
    }

    /** The longer an interrupt takes to arrive, the more packets of a burst share one. */
    private HostCosts withLatency(HostCosts costs, double randomShare) {
        long latencyNs = largest(ns ->
                excess(costs.withLatency(ns, Math.round(ns * randomShare)), bursts, Outcome::interruptsPerPacket) > 0);
        return costs.withLatency(latencyNs, Math.round(latencyNs * randomShare));
    }

    /** A read between interrupts is slower than one in peace, so it is timed there: by the reader's charge. */
    private HostCosts withRead(HostCosts costs) {
        return costs.withRead(largest(ns -> excess(costs.withRead(ns), reading, Outcome::chargePerRead) < 0));
    }

    /** The simulated value less the measured one. */
    private double excess(HostCosts costs, Trial trial, ToDoubleFunction<Outcome> value) {
        return value.applyAsDouble(new Prediction(platform, costs).of(trial)) - measured(trial, value);
    }

    private static long largest(LongPredicate tooSmall) {
        long low = 0;
        long high = LONGEST_COST_NS;
        while (high - low > COST_STEP_NS) {
            long middle = (low + high) / 2;
            if (tooSmall.test(middle)) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private double measured(Trial trial, ToDoubleFunction<Outcome> value) {
        return median(trial, result -> value.applyAsDouble(result.outcome()));
    }

    private double median(Trial trial, ToDoubleFunction<Reading> value) {
        double[] sorted = readings.getOrDefault(trial, List.of()).stream()
                .mapToDouble(value)
                .sorted()
                .toArray();
        return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }
}
