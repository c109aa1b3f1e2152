package dev.irqledger.html;

import dev.irqledger.sim.Run;
import dev.irqledger.sim.Run.TaskResult;
import dev.irqledger.units.Figures;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Says in sentences which policy does worst and which best: at deadlines, charging, losses and latency. */
final class ComparisonVerdict {
    /** Shares closer than this are no headline. */
    private static final double NOTABLE_SHARE = 0.01;

    private static final int MOST_NAMED = 4;

    private final List<Run> runs;
    private final List<String> notable = new ArrayList<>();
    private final List<String> minor = new ArrayList<>();

    private ComparisonVerdict(List<Run> runs) {
        this.runs = runs;
    }

    /** The headline comes first. */
    static List<String> of(List<Run> runs) {
        ComparisonVerdict verdict = new ComparisonVerdict(runs);
        verdict.tasks();
        verdict.packets();
        List<String> sentences = new ArrayList<>(verdict.notable);
        if (sentences.isEmpty() && (runs.size() > 1 || verdict.minor.isEmpty())) {
            sentences.add("The policy makes little difference to this workload's deadlines, charges and losses.");
        }
        sentences.addAll(verdict.minor);
        return sentences;
    }

    /**
     * The application's tasks by a figure summed over the runs, largest first. Each has one index in all runs. One
     * with no work to be charged for, such as a replay's stand-in for outside senders, is left out.
     */
    static List<Integer> tasksBy(List<Run> runs, ToDoubleFunction<TaskResult> figure) {
        List<TaskResult> tasks = runs.get(0).tasks();
        return IntStream.range(0, tasks.size())
                .filter(index -> !tasks.get(index).kernel())
                .filter(index -> runs.stream()
                        .map(run -> run.tasks().get(index))
                        .anyMatch(task -> task.idealNs() > 0 || task.deadlines() > 0))
                .boxed()
                .sorted(Comparator.comparingDouble(index -> -runs.stream()
                        .mapToDouble(run -> figure.applyAsDouble(run.tasks().get(index)))
                        .sum()))
                .toList();
    }

    static double missedShare(TaskResult task) {
        return task.deadlines() == 0 ? 0 : (double) task.missed() / task.deadlines();
    }

    private void tasks() {
        List<TaskResult> first = runs.get(0).tasks();
        tasksBy(runs, ComparisonVerdict::missedShare).stream()
                .filter(index -> first.get(index).deadlines() > 0)
                .findFirst()
                .ifPresent(index -> shares(
                        "Task " + first.get(index).name() + " misses ",
                        " of its deadlines",
                        run -> missedShare(run.tasks().get(index))));
        tasksBy(runs, task -> (double) Math.max(0, task.chargedNs() - task.idealNs())).stream()
                .findFirst()
                .ifPresent(index -> shares(
                        "The CPU time charged to " + first.get(index).name() + " is off by ",
                        "",
                        run -> Math.abs(run.tasks().get(index).chargeError())));
    }

    private void packets() {
        if (runs.stream().anyMatch(run -> run.dropped() > 0)) {
            shares("", " of the packets are dropped", run -> (double) run.dropped() / Math.max(1, run.offered()));
        } else if (runs.get(0).offered() > 0) {
            minor.add("No packet is dropped under "
                    + (runs.size() == 1 ? runs.get(0).label() : "any policy") + ".");
        }
        if (runs.stream().allMatch(run -> run.latency() != null)) {
            minor.add(contrast(
                    "The 99th percentile of a delivered packet's latency is ",
                    "",
                    run -> (double) ComparisonPage.p99Ns(run),
                    ns -> Figures.duration((long) ns)));
        }
    }

    private void shares(String before, String after, ToDoubleFunction<Run> share) {
        DoubleSummaryStatistics range = runs.stream().mapToDouble(share).summaryStatistics();
        double spread = range.getMax() - (runs.size() > 1 ? range.getMin() : 0);
        (spread >= NOTABLE_SHARE ? notable : minor).add(contrast(before, after, share, Wording::percent));
    }

    private String contrast(String before, String after, ToDoubleFunction<Run> figure, DoubleFunction<String> format) {
        DoubleSummaryStatistics range = runs.stream().mapToDouble(figure).summaryStatistics();
        String worst = format.apply(range.getMax());
        String best = format.apply(range.getMin());
        String start = before + worst + after + " under ";
        if (worst.equals(best)) {
            return start + (runs.size() == 1 ? runs.get(0).label() : "every policy") + ".";
        }
        return start + policiesAt(worst, figure, format) + ", and " + best + " under "
                + policiesAt(best, figure, format) + ".";
    }

    private String policiesAt(String value, ToDoubleFunction<Run> figure, DoubleFunction<String> format) {
        List<String> labels = runs.stream()
                .filter(run -> format.apply(figure.applyAsDouble(run)).equals(value))
                .map(Run::label)
                .toList();
        if (labels.size() > MOST_NAMED) {
            return labels.size() + " of the " + runs.size() + " policies";
        }
        return String.join(", ", labels).replaceFirst(", ([^,]+)$", " or $1");
    }
}
