package dev.irqledger.report;

import dev.irqledger.sim.Comparison;
import dev.irqledger.sim.Comparison.Recorded;
import dev.irqledger.sim.Comparison.RecordedTask;
import dev.irqledger.sim.Run;
import dev.irqledger.sim.Run.Latency;
import dev.irqledger.sim.Run.TaskResult;
import dev.irqledger.units.Figures;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** A simulation or a replay for the terminal: one column for each policy, and one for the recording if there is one. */
public final class ComparisonText {
    private static final int MOST_TASKS = 8;
    private static final int LONGEST_NAME = 32;
    private static final String NONE = "-";

    private final List<Run> runs;
    private final Optional<Recorded> recorded;
    private final Table table = new Table().left("");

    private ComparisonText(Comparison comparison) {
        runs = comparison.runs();
        recorded = Optional.ofNullable(comparison.recorded());
        recorded.ifPresent(present -> table.right("recorded"));
        runs.forEach(run -> table.right(run.label()));
    }

    /** Returns the packets, the time and the largest tasks. */
    public static Table table(Comparison comparison) {
        return table(comparison, shownTasks(comparison, MOST_TASKS));
    }

    private static Table table(Comparison comparison, List<Integer> tasks) {
        var writer = new ComparisonText(comparison);
        writer.packets();
        writer.time();
        tasks.forEach(writer::task);
        return writer.table;
    }

    public static String of(Comparison comparison) {
        return of(comparison, MOST_TASKS);
    }

    /** The same, with no more than so many tasks. */
    public static String of(Comparison comparison, int mostTasks) {
        List<Integer> shown = shownTasks(comparison, mostTasks);
        Run first = comparison.runs().get(0);
        long leftOut = first.tasks().stream().filter(task -> !task.kernel()).count() - shown.size();
        var text = new StringBuilder(Terminal.inert(comparison.subject()))
                .append(": ")
                .append(Figures.duration(first.durationNs()))
                .append(" simulated\n");
        comparison.whatIfs().forEach(change -> text.append(Terminal.paragraph("", change)));
        text.append('\n').append(table(comparison, shown));
        if (leftOut > 0) {
            text.append("\nSmaller tasks left out: ").append(leftOut).append(". JSON and CSV list all.\n");
        }
        text.append(comparison.assumptions().isEmpty() ? "" : "\nAssumed:\n");
        comparison.assumptions().stream()
                .filter(assumption -> !comparison.whatIfs().contains(assumption))
                .forEach(assumption -> text.append(Terminal.paragraph("- ", assumption)));
        return text.toString();
    }

    private void packets() {
        row("packets offered", recorded.map(r -> Figures.count(r.offered())), run -> Figures.count(run.offered()));
        row("  delivered", recorded.map(r -> Figures.count(r.delivered())), run -> Figures.count(run.delivered()));
        row("  dropped at a ring", run -> Figures.count(run.droppedAtRing()));
        row(
                "  dropped at a socket",
                recorded.map(r -> Figures.count(r.droppedAtSocket())),
                run -> Figures.count(run.droppedAtSocket()));
        row("  still queued", run -> Figures.count(run.queued()));
        row("latency p50", run -> latency(Optional.ofNullable(run.latency()), Latency::p50Ns));
        row("latency p99", run -> latency(Optional.ofNullable(run.latency()), Latency::p99Ns));
        row("latency p99.9", run -> latency(Optional.ofNullable(run.latency()), Latency::p999Ns));
    }

    private void time() {
        row("receive work ms", run -> Figures.millis(run.receiveNs()));
        if (runs.stream().anyMatch(run -> inKernelThreadsNs(run) > 0)) {
            row("  in kernel threads", run -> Figures.millis(inKernelThreadsNs(run)));
        }
        row("priority inversion ms", run -> Figures.millis(run.inversionNs()));
        if (runs.stream().anyMatch(run -> run.prediction() != null)) {
            row(
                    "mispredicted polls",
                    run -> run.prediction() == null
                            ? NONE
                            : Figures.percent(run.prediction().mispredictionRate(), 1));
        }
    }

    private static long inKernelThreadsNs(Run run) {
        return run.tasks().stream()
                .filter(TaskResult::kernel)
                .mapToLong(TaskResult::paidNs)
                .sum();
    }

    /** The application's tasks have the same index in every run, as kernel threads come after them. */
    private static List<Integer> shownTasks(Comparison comparison, int most) {
        List<Run> runs = comparison.runs();
        List<TaskResult> tasks = runs.get(0).tasks();
        long largestNs = tasks.stream().mapToLong(TaskResult::idealNs).max().orElse(0);
        return IntStream.range(0, tasks.size())
                .filter(index -> !tasks.get(index).kernel())
                .filter(index -> comparison.recorded() == null
                        || runs.stream().anyMatch(run -> matters(run.tasks().get(index), largestNs)))
                .boxed()
                .sorted(Comparator.comparingLong(index -> -runs.stream()
                        .mapToLong(run -> run.tasks().get(index).idealNs())
                        .sum()))
                .limit(most)
                .sorted()
                .toList();
    }

    /** A JVM has a dozen threads of its own, such as its compilers, that would bury the application's. */
    private static boolean matters(TaskResult task, long largestNs) {
        return task.causedNs() > 0
                || task.deadlines() > 0
                || task.priority().realTime()
                || task.idealNs() >= largestNs / 4;
    }

    private void task(int index) {
        TaskResult first = runs.get(0).tasks().get(index);
        Function<Run, TaskResult> of = run -> run.tasks().get(index);
        Optional<RecordedTask> real = recorded.stream()
                .flatMap(r -> r.tasks().stream())
                .filter(task -> task.name().equals(first.name()))
                .findFirst();
        String name = Terminal.abbreviate(first.name(), LONGEST_NAME);
        row("", Optional.of(""), run -> "");
        row(name + " (" + first.priority() + ")", Optional.of(""), run -> "");
        row(
                "  charged ms",
                real.map(t -> Figures.millis(t.chargedNs())),
                of.andThen(t -> Figures.millis(t.chargedNs())));
        row("  own work ms", real.map(t -> Figures.millis(t.ownNs())), of.andThen(t -> Figures.millis(t.ownNs())));
        row("  paid ms", real.map(t -> Figures.millis(t.paidNs())), of.andThen(t -> Figures.millis(t.paidNs())));
        boolean reads = runs.stream().map(of).anyMatch(task -> task.causedNs() > 0);
        if (reads) {
            row(
                    "  caused ms",
                    real.map(t -> Figures.millis(t.causedNs())),
                    of.andThen(t -> Figures.millis(t.causedNs())));
        }
        row(
                "  charge error",
                real.map(t -> error(t.chargedNs(), t.ownNs() + t.causedNs())),
                of.andThen(t -> error(t.chargedNs(), t.idealNs())));
        if (runs.stream().map(of).anyMatch(task -> Math.abs(task.unsettledNs()) > task.idealNs() / 20)) {
            row("  unsettled by IA ms", of.andThen(t -> t.unsettledNs() == 0 ? NONE : Figures.millis(t.unsettledNs())));
        }
        if (runs.stream().map(of).anyMatch(task -> task.deadlines() > 0)) {
            row("  deadlines missed", of.andThen(t -> Figures.count(t.missed()) + "/" + Figures.count(t.deadlines())));
        }
        if (reads && runs.get(0).sockets().size() > 1) {
            row("  datagrams read", of.andThen(t -> Figures.count(t.datagrams())));
            row("  latency p99", of.andThen(t -> latency(Optional.ofNullable(t.latency()), Latency::p99Ns)));
        }
    }

    /** Returns a charge's error as a signed share of the ideal. */
    public static String error(long chargedNs, long idealNs) {
        String percent = Figures.percent((double) Math.abs(chargedNs - idealNs), (double) idealNs);
        return percent.equals(NONE) || percent.equals("0.0%") ? percent : (chargedNs > idealNs ? "+" : "-") + percent;
    }

    private static String latency(Optional<Latency> latency, ToLongFunction<Latency> percentile) {
        return latency.map(known -> Figures.duration(percentile.applyAsLong(known)))
                .orElse(NONE);
    }

    private void row(String label, Function<Run, String> cell) {
        row(label, Optional.empty(), cell);
    }

    private void row(String label, Optional<String> recordedCell, Function<Run, String> cell) {
        List<String> cells = new ArrayList<>(List.of(label));
        recorded.ifPresent(present -> cells.add(recordedCell.orElse(NONE)));
        runs.stream().map(cell).forEach(cells::add);
        table.row(cells.toArray());
    }
}
