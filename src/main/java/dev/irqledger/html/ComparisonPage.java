package dev.irqledger.html;

import static j2html.TagCreator.each;

import dev.irqledger.html.Bars.Fill;
import dev.irqledger.html.Bars.Part;
import dev.irqledger.report.ComparisonText;
import dev.irqledger.sim.Comparison;
import dev.irqledger.sim.Policy;
import dev.irqledger.sim.Run;
import dev.irqledger.sim.Run.TaskResult;
import dev.irqledger.units.Figures;
import j2html.tags.DomContent;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The page of {@code simulate} and {@code replay}: policies side by side. */
public final class ComparisonPage {
    private static final int MOST_TASKS = 4;

    /** A task with less of the busiest one's receive work gets no chart. */
    private static final int MINOR_ONE_IN = 10;

    private static final String RECORDED = "recorded";

    private final Comparison comparison;
    private final List<Run> runs;

    ComparisonPage(Comparison comparison) {
        this.comparison = comparison;
        this.runs = comparison.runs();
    }

    public static String of(Comparison comparison) {
        List<String> verdict = ComparisonVerdict.of(comparison.runs());
        String length = Figures.duration(comparison.runs().get(0).durationNs());
        String subject = comparison.subject() + ": " + length + " in the simulated kernel";
        Page page = new Page(subject, verdict.get(0));
        comparison.whatIfs().forEach(page::lede);
        verdict.stream().skip(1).forEach(page::lede);
        ComparisonPage parts = new ComparisonPage(comparison);
        page.section("Policies", "Policies side by side", parts.basis(), parts.charts());
        page.section("Table", "The figures in a table", parts.basis(), parts.table());
        page.section("Method", "What was simulated", "", parts.method());
        return page.render();
    }

    /** Adds the comparison to the page of the recording that it replays. */
    void addTo(Page page) {
        page.section(
                "Policies",
                "What another policy would have done",
                basis(),
                Blocks.sentences(ComparisonVerdict.of(runs)),
                charts(),
                Blocks.folded("The figures in a table", table()),
                Blocks.folded("What was simulated", method()));
    }

    private String basis() {
        return comparison.recorded() == null ? "simulated" : "simulated, beside the recording";
    }

    private DomContent table() {
        boolean many = ComparisonVerdict.tasksBy(runs, task -> 0).size() > MOST_TASKS;
        return each(
                Blocks.table(ComparisonText.table(comparison)),
                Blocks.guide(many ? "This page shows the largest tasks; JSON and CSV list all." : ""));
    }

    private DomContent method() {
        Stream<String> policies = runs.stream().map(Run::policy).distinct().map(one -> one + ": " + meaning(one));
        return Blocks.sentences(
                Stream.concat(policies, comparison.assumptions().stream()).toList());
    }

    private static String meaning(Policy policy) {
        return switch (policy) {
            case LINUX_2_6 ->
                "the paper's kernel. Bottom halves run ahead of every task, then in ksoftirqd at nice 19.";
            case LINUX_4_9 -> "no bottom half runs ahead of tasks while ksoftirqd is runnable.";
            case LINUX -> "Linux 6.5 and later. Bottom halves run ahead of every task, which is billed for them.";
            case LINUX_IRQTIME -> "Linux's schedule, with interrupt time billed to no task.";
            case THREADED -> "threaded NAPI. Bottom halves run in a kernel thread of a fixed priority.";
            case IA -> "interrupt accounting. A bottom half is billed to the task that its packets are for.";
            case ISA ->
                "interrupt scheduling, with IA. A bottom half runs at the priority of the tasks waiting for it.";
        };
    }

    private DomContent charts() {
        List<DomContent> figures = new ArrayList<>();
        ComparisonVerdict.tasksBy(runs, ComparisonVerdict::missedShare).stream()
                .filter(index -> runs.get(0).tasks().get(index).deadlines() > 0)
                .limit(MOST_TASKS)
                .forEach(index -> figures.add(deadlines(index)));
        List<Integer> byWork = ComparisonVerdict.tasksBy(runs, task -> (double) workNs(task));
        byWork.stream()
                .filter(index -> workNs(index) >= workNs(byWork.get(0)) / MINOR_ONE_IN)
                .limit(MOST_TASKS)
                .forEach(index -> figures.add(charges(index)));
        figures.add(packets());
        if (runs.stream().anyMatch(run -> run.latency() != null)) {
            figures.add(latency());
        }
        return Blocks.grid(figures);
    }

    private static long workNs(TaskResult task) {
        return Math.max(task.paidNs(), task.causedNs());
    }

    private long workNs(int index) {
        return runs.stream().mapToLong(run -> workNs(run.tasks().get(index))).sum();
    }

    private DomContent deadlines(int index) {
        Bars bars = new Bars("Deadlines missed (%)").reaching(100);
        for (Run run : runs) {
            TaskResult task = run.tasks().get(index);
            bars.bar(
                    run.label(),
                    Figures.count(task.missed()) + " of " + Figures.count(task.deadlines()),
                    new Part(Fill.HATCHED, "", 100 * ComparisonVerdict.missedShare(task)));
        }
        return Blocks.figure("Deadlines that " + name(index) + " misses", "", bars.render());
    }

    private DomContent charges(int index) {
        TimeScale scale = TimeScale.of(runs.stream()
                .map(run -> run.tasks().get(index))
                .mapToLong(task -> Math.max(task.chargedNs(), task.idealNs()))
                .max()
                .orElse(0));
        Bars bars = new Bars(scale.axis("CPU time"));
        Stream.ofNullable(comparison.recorded())
                .flatMap(recorded -> recorded.tasks().stream())
                .filter(task ->
                        task.name().equals(runs.get(0).tasks().get(index).name()))
                .forEach(task -> charge(bars, scale, RECORDED, task.chargedNs(), task.ownNs() + task.causedNs()));
        for (Run run : runs) {
            TaskResult task = run.tasks().get(index);
            charge(bars, scale, run.label(), task.chargedNs(), task.idealNs());
        }
        return Blocks.figure(
                "Charge of " + name(index),
                "A right charge is its own work plus the receive work that it caused.",
                bars.render());
    }

    private static void charge(Bars bars, TimeScale scale, String label, long chargedNs, long idealNs) {
        bars.bar(
                label,
                ComparisonText.error(chargedNs, idealNs),
                scale.part(Fill.GREY, "rightly charged", Math.min(chargedNs, idealNs)),
                scale.part(Fill.HATCHED, "overcharged", chargedNs - idealNs),
                scale.part(Fill.HOLLOW, "left uncharged", idealNs - chargedNs));
    }

    private String name(int index) {
        TaskResult task = runs.get(0).tasks().get(index);
        return task.name() + " (" + task.priority() + ")";
    }

    private DomContent packets() {
        Bars bars = new Bars("Packets offered (%)").reaching(100);
        Comparison.Recorded recorded = comparison.recorded();
        if (recorded != null) {
            fates(bars, RECORDED, recorded.offered(), recorded.delivered(), recorded.droppedAtSocket(), 0);
        }
        runs.forEach(run ->
                fates(bars, run.label(), run.offered(), run.delivered(), run.droppedAtSocket(), run.droppedAtRing()));
        return Blocks.figure("What became of the packets", "The figure is the share delivered.", bars.render());
    }

    private static void fates(Bars bars, String label, long offered, long delivered, long atSocket, long atRing) {
        double percentEach = 100.0 / Math.max(1, offered);
        bars.bar(
                label,
                Figures.percent((double) delivered, (double) offered),
                new Part(Fill.SOLID, "delivered", delivered * percentEach),
                new Part(Fill.HATCHED, "dropped at a socket", atSocket * percentEach),
                new Part(Fill.DOTTED, "dropped at a ring", atRing * percentEach),
                new Part(Fill.GREY, "still queued", (offered - delivered - atSocket - atRing) * percentEach));
    }

    private DomContent latency() {
        TimeScale scale = TimeScale.of(
                runs.stream().mapToLong(ComparisonPage::p99Ns).max().orElse(0));
        Bars bars = new Bars(scale.axis("Latency"));
        for (Run run : runs) {
            String value = run.latency() == null ? "none read" : Figures.duration(p99Ns(run));
            bars.bar(run.label(), value, scale.part(Fill.SOLID, "", p99Ns(run)));
        }
        return Blocks.figure(
                "Latency, 99th percentile", "From arrival until read. Dropped packets do not count.", bars.render());
    }

    static long p99Ns(Run run) {
        return run.latency() == null ? 0 : run.latency().p99Ns();
    }
}
