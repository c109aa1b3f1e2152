package dev.irqledger.benchmarks.accuracy;

import dev.irqledger.benchmarks.Mean;
import dev.irqledger.benchmarks.accuracy.Observations.Watch;
import dev.irqledger.report.Table;
import dev.irqledger.units.Figures;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** Every trial of the accuracy benchmark, none left out, and the verdict on each target. */
final class AccuracyTables {
    private static final List<Target> TARGETS = List.of(
            new Target("paidNs with eBPF", Watch.EBPF, Trial::paidError, 10),
            new Target("paidNs with proc", Watch.PROC, Trial::paidError, 25),
            new Target("bottom halves against softirqs -N", Watch.EBPF_AND_SOFTIRQS, Trial::overSoftirqs, 5));

    private final Map<Watch, Map<Case, List<Trial>>> trials = new EnumMap<>(Watch.class);
    private final Map<Boolean, List<Loopback>> loopback = new TreeMap<>();
    private final List<Long> entriesNs = new ArrayList<>();

    private record Case(boolean readerApart, int ratePps) {}

    private record Loopback(long measuredNs, long estimatedNs) {}

    private record Target(String name, Watch watch, ToDoubleFunction<Trial> error, int percent) {}

    void add(Trial trial) {
        Case which = new Case(trial.seen().readerApart(), trial.seen().askedPps());
        of(trial.seen().watch(), which).add(trial);
    }

    void addEntry(long ns) {
        entriesNs.add(ns);
    }

    void addLoopback(boolean readerApart, long measuredNs, long estimatedNs) {
        loopback.computeIfAbsent(readerApart, key -> new ArrayList<>()).add(new Loopback(measuredNs, estimatedNs));
    }

    private Map<Case, List<Trial>> of(Watch watch) {
        return trials.computeIfAbsent(watch, key -> new LinkedHashMap<>());
    }

    private List<Trial> of(Watch watch, Case which) {
        return of(watch).computeIfAbsent(which, key -> new ArrayList<>());
    }

    boolean targetsMet() {
        return TARGETS.stream().allMatch(target -> worstMean(target) <= target.percent);
    }

    private double worstMean(Target target) {
        return of(target.watch).values().stream()
                .mapToDouble(runs -> Math.abs(mean(runs, target.error).value()))
                .max()
                .orElseThrow();
    }

    @Override
    public String toString() {
        return "entryNs of each round's calibration: " + entriesNs
                + "\n\nWhat the task lost and what the ledger says it paid; +- is a 95% interval\n" + paid()
                + "\nIts charge over optimal in %, and the bottom halves of all CPUs, with eBPF\n" + charges()
                + "\nPlain loopback: what the sender paid\n" + loopback() + "\n" + verdicts();
    }

    private Table paid() {
        Table table = new Table()
                .left("reader")
                .right("asked pps", "sent pps", "lost ms", "bottom half ms", "paid ms", "eBPF error %", "proc error %");
        of(Watch.EBPF)
                .forEach((which, runs) -> table.row(
                        place(which.readerApart),
                        Figures.count(which.ratePps),
                        Figures.decimal(mean(runs, run -> run.seen().sentPps()).value(), 0),
                        millis(runs, Trial::lostNs),
                        millis(runs, run -> run.task().paidBottomHalfNs()),
                        millis(runs, run -> run.task().paidNs()),
                        mean(runs, Trial::paidError).format(1),
                        mean(of(Watch.PROC, which), Trial::paidError).format(1)));
        return table;
    }

    private Table charges() {
        Table table = new Table()
                .left("reader")
                .right("asked pps", "Linux", "IA", "corrected", "softirqs -N ms", "ledger ms", "difference %");
        of(Watch.EBPF)
                .forEach((which, runs) -> table.row(
                        place(which.readerApart),
                        Figures.count(which.ratePps),
                        tenths(runs, run -> run.overOptimal(run.task().linuxNs())),
                        tenths(runs, run -> run.overOptimal(run.task().iaNs())),
                        tenths(runs, run -> run.overOptimal(run.task().correctedNs())),
                        millis(
                                of(Watch.EBPF_AND_SOFTIRQS, which),
                                run -> run.seen().softirqsNs()),
                        millis(of(Watch.EBPF_AND_SOFTIRQS, which), Trial::bottomHalfNs),
                        mean(of(Watch.EBPF_AND_SOFTIRQS, which), Trial::overSoftirqs)
                                .format(1)));
        return table;
    }

    private Table loopback() {
        Table table = new Table().left("reader").right("eBPF ms", "proc ms", "proc error %");
        loopback.forEach((apart, runs) -> table.row(
                place(apart),
                millis(runs, Loopback::measuredNs),
                millis(runs, Loopback::estimatedNs),
                mean(runs, run -> Trial.percentOver(run.estimatedNs, (double) run.measuredNs))
                        .format(1)));
        return table;
    }

    private String verdicts() {
        Table table = new Table()
                .left("target")
                .right("limit %", "worst mean %", "worst run %")
                .left("");
        for (Target target : TARGETS) {
            double worstRun = all(target.watch).stream()
                    .mapToDouble(run -> Math.abs(target.error.applyAsDouble(run)))
                    .max()
                    .orElseThrow();
            table.row(
                    target.name,
                    target.percent,
                    Figures.decimal(worstMean(target), 1),
                    Figures.decimal(worstRun, 1),
                    worstMean(target) <= target.percent ? "met" : "MISSED");
        }
        StringBuilder text = new StringBuilder(table.toString());
        for (Watch watch : List.of(Watch.EBPF, Watch.PROC)) {
            long inside = all(watch).stream().filter(Trial::withinOwnRange).count();
            text.append("With " + watch.source + ", the ledger's own error range held the loss in " + inside + " of "
                    + all(watch).size() + " runs.\n");
        }
        return text.toString();
    }

    private List<Trial> all(Watch watch) {
        return of(watch).values().stream().flatMap(List::stream).toList();
    }

    private static String place(boolean apart) {
        return apart ? "other CPU" : "same CPU";
    }

    private static <T> String millis(List<T> runs, ToDoubleFunction<T> ns) {
        return tenths(runs, run -> ns.applyAsDouble(run) / 1e6);
    }

    private static <T> String tenths(List<T> runs, ToDoubleFunction<T> value) {
        return Figures.decimal(mean(runs, value).value(), 1);
    }

    private static <T> Mean mean(List<T> runs, ToDoubleFunction<T> value) {
        return Mean.of(runs.stream().map(value::applyAsDouble).toList());
    }
}
