package dev.irqledger.lab;

import dev.irqledger.agent.options.AgentOptions;
import dev.irqledger.calibrate.Calibrator;
import dev.irqledger.demo.Cruncher;
import dev.irqledger.demo.Line;
import dev.irqledger.host.control.Affinity;
import dev.irqledger.host.control.NetworkNamespace;
import dev.irqledger.host.control.SchedulingClass;
import dev.irqledger.record.Target;
import dev.irqledger.trace.CalibrationFile;
import dev.irqledger.units.Figures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Records the demo server under load, in the best setting that this host and this user allow. */
public final class Demo {
    private static final int RATE_PPS = 20_000;
    private static final String CRUNCH = "crunch --work-ms 40 --sleep-ms 10 --seconds %f";
    private static final double BASELINE_SECONDS = 0.5;

    private final List<String> notes = new ArrayList<>();
    private final Consumer<String> progress;
    private final Path trace;
    private final double seconds;

    /**
     * What it takes to read the trace.
     *
     * @param calibration null where it could not be measured
     * @param notes sentences on the setting, and on what the apps counted for themselves
     */
    public record Result(@Nullable CalibrationFile calibration, List<String> notes) {}

    private Demo(Path trace, Duration duration, Consumer<String> progress) {
        this.trace = trace;
        this.progress = progress;
        seconds = duration.toNanos() / 1e9;
    }

    /** Sends traffic for {@code duration}. The trace is complete when this returns. */
    public static Result record(Path trace, Duration duration, Consumer<String> progress) throws IOException {
        Target.requireLinux();
        return new Demo(trace, duration, progress).record();
    }

    private Result record() throws IOException {
        Rig steered;
        try {
            steered = steeredRig();
        } catch (IOException refused) {
            try (Rig rig = Rig.onLoopback()) {
                recordOnLoopback(rig, String.valueOf(refused.getMessage()));
            }
            return new Result(null, notes);
        }
        try (steered) {
            CalibrationFile calibration = calibrate();
            recordSteered(steered);
            return new Result(calibration, notes);
        }
    }

    private static Rig steeredRig() throws IOException {
        if (!NetworkNamespace.isRoot()) {
            throw new IOException("steering receive work needs root");
        } else if (Affinity.of(0).size() < 2) {
            throw new IOException("steering receive work needs two CPUs");
        }
        return Rig.steered();
    }

    private @Nullable CalibrationFile calibrate() {
        progress.accept("Measuring what a receive interrupt costs on this host...");
        try {
            return Calibrator.onOwnTraffic(Calibrator.QUICK);
        } catch (IOException e) {
            notes.add("The cost of an interrupt could not be measured: " + e.getMessage() + ".");
            return null;
        }
    }

    private void recordSteered(Rig rig) throws IOException {
        DemoApp sender = rig.sender();
        DemoApp server = startServer(rig, "");
        String rank = "a real-time thread";
        try {
            SchedulingClass.fifo(50).applyTo(server.tid("cruncher"));
        } catch (IOException refused) {
            rank = "a normal thread (" + refused.getMessage() + ")";
        }
        notes.add("In a private network namespace, another process sent to the thread reader. The interrupts were"
                + " steered to CPU " + rig.observedCpu() + ", where cruncher, " + rank
                + " that has no socket, computed for 40 ms and slept for 10 ms in turn. The"
                + " unattributed work is mostly the sender's, as it raises those interrupts.");
        load(server, sender);
    }

    private void recordOnLoopback(Rig rig, String reason) throws IOException {
        DemoApp server = startServer(rig, " --sender true");
        pin(server, "sender", rig.loadCpu());
        notes.add("This ran on plain loopback, because " + reason + ". There the receive work runs inside the sender's"
                + " system call, so the thread sender pays, not the CPU-bound cruncher, and no interrupt is entered."
                + " As root on two CPUs, the demo makes the bystander pay, as a network card does.");
        load(server, server);
    }

    private DemoApp startServer(Rig rig, String moreArguments) throws IOException {
        progress.accept("Starting a UDP server with -javaagent...");
        String agent = Rig.agentOption(AgentOptions.DEFAULTS
                .withFile(trace.toString().replace("%", "%%"))
                .toString());
        DemoApp server = rig.server(List.of(agent), "--names reader --cruncher true" + moreArguments);
        pin(server, "reader", rig.observedCpu());
        pin(server, "cruncher", rig.observedCpu());
        awaitRecorder(server);
        return server;
    }

    private static void pin(DemoApp server, String thread, int cpu) throws IOException {
        Affinity.pin(server.tid(thread), cpu);
    }

    /** The agent does not make the application wait for its recorder, whose first act is to write the header. */
    private void awaitRecorder(DemoApp server) throws IOException {
        for (int tries = 0; !Files.exists(trace) || Files.size(trace) == 0; tries++) {
            if (tries == 2000 || !recorderMayStart(server)) {
                server.stop();
                throw new IOException("the agent's recorder did not start: " + server.otherOutput());
            }
            // A count takes the server at least 10 ms, and brings in what its agent has printed.
            server.tell("count");
            server.await("counted");
        }
    }

    /** The JVM may print a line of its own, but the agent speaks only when something is wrong. */
    private static boolean recorderMayStart(DemoApp server) {
        return server.otherOutput().stream().noneMatch(line -> line.startsWith("irqledger"));
    }

    private void load(DemoApp server, DemoApp sender) throws IOException {
        server.tell(CRUNCH, BASELINE_SECONDS);
        Line quiet = server.await("crunched");
        progress.accept("Sending it " + Figures.count(RATE_PPS) + " datagrams a second for "
                + Figures.decimal(seconds, 1) + " s...");
        sender.tell("send --ports %d --rate %d --seconds %f", server.port("reader"), RATE_PPS, seconds);
        server.tell(CRUNCH, seconds);
        Line loaded = server.await("crunched");
        long sent = sender.await("sent").number("datagrams");
        server.tell("stop");
        long read = server.await("done").number("datagrams");
        server.stop();
        server.otherOutput().forEach(progress);
        notes.add("By the programs' own counts, " + Figures.count(sent) + " datagrams were sent and "
                + Figures.count(read) + " read. By its own clock, cruncher lost " + lostShare(loaded)
                + " of its time under this traffic, and " + lostShare(quiet) + " before it.");
    }

    private static String lostShare(Line crunched) {
        return Figures.percent(Cruncher.lostShare(crunched), 1);
    }
}
