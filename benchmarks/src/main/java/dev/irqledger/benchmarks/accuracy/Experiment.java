package dev.irqledger.benchmarks.accuracy;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.irqledger.benchmarks.Bench;
import dev.irqledger.benchmarks.accuracy.Observations.Loopback;
import dev.irqledger.benchmarks.accuracy.Observations.Round;
import dev.irqledger.benchmarks.accuracy.Observations.Spell;
import dev.irqledger.benchmarks.accuracy.Observations.Steered;
import dev.irqledger.benchmarks.accuracy.Observations.Watch;
import dev.irqledger.host.control.Affinity;
import dev.irqledger.host.control.SchedulingClass;
import dev.irqledger.lab.DemoApp;
import dev.irqledger.lab.Rig;
import dev.irqledger.trace.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Records a real-time CPU-bound task while receive work for another thread is steered to its CPU. */
final class Experiment {
    private static final List<Integer> RATES_PPS = List.of(8_600, 16_600, 31_100, 54_100, 87_300);

    /** Under the 950 ms after which the kernel throttles a real-time task. */
    private static final double TASK_SECONDS = 0.7;

    private static final double CONTROL_SECONDS = 0.2;

    /** The traffic starts before the task and ends after it. */
    private static final long MARGIN_MS = 60;

    private static final double TRAFFIC_SECONDS = TASK_SECONDS + 2 * MARGIN_MS / 1e3;

    private final Rig rig;
    private final Path folder;
    private final DemoApp server;
    private final DemoApp sender;
    private int traces;

    Experiment(Rig rig, Path folder) throws IOException {
        this.rig = rig;
        this.folder = folder;
        // Whatever starts from here on stays off the task's CPU, where it would starve.
        Affinity.pin(0, rig.loadCpu());
        Affinity.pin(rig.namespace().tid(), rig.loadCpu());
        server = rig.server(
                List.of("-javaagent:" + Bench.AGENT_JAR + "=recorder=none"), "--cruncher true --sender true");
        sender = rig.sender();
        Affinity.pin(server.tid("cruncher"), rig.observedCpu());
        SchedulingClass.fifo(50).applyTo(server.tid("cruncher"));
    }

    List<Round> run(int count) throws IOException, InterruptedException {
        for (Watch watch : Watch.values()) {
            steer(watch, true, RATES_PPS.get(2)); // to warm up
        }
        List<Round> rounds = new ArrayList<>();
        for (int number = 1; number <= count; number++) {
            System.err.println("round " + number + " of " + count);
            rounds.add(round(calibrate(number + "-calibration.json")));
        }
        return rounds;
    }

    /** Once a round, so that the intervals take in the calibration's own error. */
    private String calibrate(String file) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(Bench.JAVA.toString(), "-jar", Bench.CLI_JAR.toString()));
        command.addAll(List.of(
                "calibrate",
                "--duration=5s",
                "--no-keep",
                "-o",
                folder.resolve(file).toString()));
        Affinity.set(0, List.of(rig.loadCpu(), rig.observedCpu()));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        Affinity.pin(0, rig.loadCpu());
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException("the calibration failed: " + output);
        }
        return file;
    }

    private Round round(String calibration) throws IOException, InterruptedException {
        List<Spell> controls = new ArrayList<>();
        List<Steered> steered = new ArrayList<>();
        for (boolean apart : List.of(false, true)) {
            for (int rate : RATES_PPS) {
                controls.add(crunch(CONTROL_SECONDS));
                for (Watch watch : Watch.values()) {
                    steered.add(steer(watch, apart, rate));
                }
            }
        }
        rig.namespace().stopSteering("lo");
        List<Loopback> loopback = List.of(sendOnLoopback(false), sendOnLoopback(true));
        rig.namespace().steer("lo", rig.observedCpu());
        return new Round(calibration, controls, steered, loopback);
    }

    private Spell crunch(double seconds) throws IOException {
        server.tell("crunch --seconds %s", seconds);
        return Spell.of(server.await("crunched"));
    }

    private Steered steer(Watch watch, boolean apart, int ratePps) throws IOException, InterruptedException {
        Affinity.pin(server.tid("reader-1"), apart ? rig.loadCpu() : rig.observedCpu());
        String trace = nextTrace(watch.source);
        try (RunningTrace recording = new RunningTrace(server.pid(), watch.source, folder.resolve(trace));
                Softirqs softirqs = watch == Watch.EBPF_AND_SOFTIRQS ? new Softirqs() : null) {
            send(sender, ratePps);
            Thread.sleep(MARGIN_MS);
            Spell task = crunch(TASK_SECONDS);
            long sentPps = sender.await("sent").number("ratePps");
            return new Steered(
                    trace, watch, apart, ratePps, sentPps, task, softirqs == null ? 0 : softirqs.finishNetRxNs());
        }
    }

    private Loopback sendOnLoopback(boolean apart) throws IOException {
        Affinity.pin(server.tid("reader-1"), apart ? rig.observedCpu() : rig.loadCpu());
        Loopback run = new Loopback(nextTrace(Source.EBPF), nextTrace(Source.PROC), apart);
        try (RunningTrace measured = new RunningTrace(server.pid(), Source.EBPF, folder.resolve(run.measuredTrace()));
                RunningTrace estimated =
                        new RunningTrace(server.pid(), Source.PROC, folder.resolve(run.estimatedTrace()))) {
            send(server, RATES_PPS.get(1));
            server.await("sent");
        }
        return run;
    }

    private String nextTrace(Source source) {
        return ++traces + "-" + source + ".jsonl";
    }

    private void send(DemoApp from, int ratePps) throws IOException {
        from.tell("send --ports %d --rate %d --seconds %s", server.port("reader-1"), ratePps, TRAFFIC_SECONDS);
    }
}
