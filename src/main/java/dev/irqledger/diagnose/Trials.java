package dev.irqledger.diagnose;

import static dev.irqledger.units.Figures.count;
import static dev.irqledger.units.Figures.decimal;
import static dev.irqledger.units.Figures.duration;

import dev.irqledger.diagnose.Finding.Kind;
import dev.irqledger.diagnose.Finding.Prediction;
import dev.irqledger.diagnose.Stretches.Stretch;
import dev.irqledger.input.BadInputException;
import dev.irqledger.replay.Excerpt;
import dev.irqledger.replay.TraceReplay;
import dev.irqledger.replay.Transcriber;
import dev.irqledger.replay.WhatIf;
import dev.irqledger.scheduling.Priority;
import dev.irqledger.sim.Policy;
import dev.irqledger.sim.Run;
import dev.irqledger.sim.Workload;
import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.Header;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tries remedies in the simulated kernel. A replay that does not reproduce the problem predicts nothing. */
final class Trials {
    /** About a second of simulation. */
    private static final double MOST_EVENTS = 5e6;

    private final Stretches stretches;
    private final Header header;
    private final @Nullable Calibration calibration;

    Trials(Stretches stretches, Header header, @Nullable Calibration calibration) {
        this.stretches = stretches;
        this.header = header;
        this.calibration = calibration;
    }

    /** The same findings, the worst of each kind with a prediction where one can be made. */
    List<Finding> tried(List<Finding> ranked) {
        Set<Kind> seen = EnumSet.noneOf(Kind.class);
        return ranked.stream()
                .map(finding -> seen.add(finding.id())
                        ? predict(finding).map(finding::with).orElse(finding)
                        : finding)
                .toList();
    }

    private Optional<Prediction> predict(Finding finding) {
        try {
            return switch (finding.id()) {
                case BURST_OVERFLOW, READER_PAUSED, READER_STARVED ->
                    stretches.around(figure(finding, "worstAtNs")).flatMap(stretch -> drops(finding, stretch));
                case MISCHARGED_THREAD ->
                    figure(finding, "bySending") == 1 ? Optional.empty() : threaded(finding, stretches.mostPaid());
                default -> Optional.empty();
            };
        } catch (BadInputException cannotBeReplayed) {
            return Optional.empty();
        }
    }

    private Optional<Prediction> drops(Finding finding, Stretch stretch) {
        long bytes = figure(finding, "neededRcvbufBytes");
        int priority = (int) figure(finding, "advisedPriority");
        if (finding.impact().lostDatagrams() == 0 || (bytes == 0 && priority == 0)) {
            return Optional.empty();
        }
        long inode = figure(finding, "inode");
        TraceReplay replay = replay(stretch);
        return replay.socketName(inode).flatMap(socket -> {
            WhatIf remedy = bytes > 0
                    ? new WhatIf().buffer(Long.toString(inode), 2 * bytes)
                    : new WhatIf().priority(Long.toString(figure(finding, "tid")), Priority.fifo(priority));
            long before = dropsOf(run(replay, new WhatIf(), replay.recordedPolicy()), socket);
            long recorded = stretch.droppedAt(inode);
            if (before == 0 || !alike(before, recorded)) {
                return Optional.empty();
            }
            long after = dropsOf(run(replay, remedy, replay.recordedPolicy()), socket);
            String text = lead(stretch) + (bytes > 0 ? "with that buffer" : "with that priority")
                    + ", the socket drops " + count(after) + " in place of " + count(before) + " (the recording has "
                    + count(recorded) + ").";
            return Optional.of(new Prediction(text, "dropped", before, after));
        });
    }

    private Optional<Prediction> threaded(Finding finding, Stretch stretch) {
        TraceReplay replay = replay(stretch);
        return replay.taskName((int) figure(finding, "tid")).flatMap(task -> {
            Run asItWas = run(replay, new WhatIf(), replay.recordedPolicy());
            Run threaded = run(replay, new WhatIf(), Policy.THREADED);
            long before = asItWas.task(task).paidNs();
            long after = threaded.task(task).paidNs();
            String drops = threaded.dropped() + asItWas.dropped() > 0 && alike(asItWas.dropped(), stretch.dropped())
                    ? ", and " + count(threaded.dropped()) + " packets are dropped in place of "
                            + count(asItWas.dropped())
                    : "";
            String text = lead(stretch) + "with a threaded device, the thread pays "
                    + (after == 0 ? "nothing" : duration(after)) + " in place of " + duration(before) + drops + ".";
            return Optional.of(new Prediction(text, "paidNs", before, after)).filter(any -> before > 0);
        });
    }

    /** A replay knows other processes only roughly, and can miss most of a loss. Within a factor of two, it has found it. */
    private static boolean alike(long simulated, long recorded) {
        return simulated <= 2 * recorded && recorded <= 2 * simulated;
    }

    private TraceReplay replay(Stretch stretch) {
        Transcriber transcriber = new Transcriber(Excerpt.WHOLE, calibration, warning -> {});
        transcriber.header(header);
        stretch.playTo(transcriber);
        return transcriber.replay("the worst stretch");
    }

    private static Run run(TraceReplay replay, WhatIf whatIf, Policy policy) {
        Workload workload = replay.plan(whatIf).workload();
        if (workload.expectedEvents() > MOST_EVENTS) {
            throw new BadInputException("too long a replay for a report");
        }
        return workload.run(policy);
    }

    private static long dropsOf(Run run, String socket) {
        return run.sockets().stream()
                .filter(result -> result.name().equals(socket))
                .mapToLong(result -> result.droppedAtSocket() + result.droppedAtRing())
                .sum();
    }

    private static String lead(Stretch stretch) {
        return "Predicted, not measured, by replaying " + duration(stretch.durationNs()) + " from "
                + decimal(stretch.startNs() / 1e9, 1) + " s: ";
    }

    private static long figure(Finding finding, String name) {
        return finding.figures().getOrDefault(name, 0L);
    }
}
