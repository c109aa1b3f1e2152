package dev.irqledger.benchmarks.accuracy;

import dev.irqledger.demo.Line;
import dev.irqledger.trace.Source;
import java.util.Comparator;
import java.util.List;

/** What the experiment saw besides its traces. The ledger is shown none of it. */
record Observations(String machine, List<Round> rounds) {
    /**
     * Every case once.
     *
     * @param calibration the file of the calibration that came before
     * @param controls spells with no traffic, spread among the others
     */
    record Round(String calibration, List<Spell> controls, List<Steered> steered, List<Loopback> loopback) {
        /** The one with the median loss: a single control that met a noisy moment would shift every figure. */
        Spell typicalControl() {
            return controls.stream()
                    .sorted(Comparator.comparingDouble(Spell::lostShare))
                    .toList()
                    .get(controls.size() / 2);
        }
    }

    /** The CPU-bound task's own account of one spell. */
    record Spell(long wallNs, long cpuNs, long workNs, long lostNs) {
        static Spell of(Line line) {
            return new Spell(line.number("wallNs"), line.number("cpuNs"), line.number("workNs"), line.number("lostNs"));
        }

        double lostShare() {
            return (double) lostNs / wallNs;
        }
    }

    /** What watches a spell. {@code softirqs} has spells of its own, as its programs add to what the task loses. */
    enum Watch {
        EBPF(Source.EBPF),
        PROC(Source.PROC),
        EBPF_AND_SOFTIRQS(Source.EBPF);

        final Source source;

        Watch(Source source) {
            this.source = source;
        }
    }

    /**
     * One spell under traffic.
     *
     * @param softirqsNs the NET_RX time of all CPUs by {@code softirqs -N}, or 0 where that did not run
     */
    record Steered(
            String trace, Watch watch, boolean readerApart, int askedPps, long sentPps, Spell task, long softirqsNs) {}

    /** A sender cannot time its own bottom halves, so both sources record it at once, and eBPF is the reference. */
    record Loopback(String measuredTrace, String estimatedTrace, boolean readerApart) {}
}
