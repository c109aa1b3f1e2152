package dev.irqledger.lab;

import dev.irqledger.agent.options.AgentOptions;
import dev.irqledger.demo.Cruncher;
import dev.irqledger.demo.Line;
import dev.irqledger.enforce.Enforcer;
import dev.irqledger.enforce.Priorities;
import dev.irqledger.enforce.Receiver;
import dev.irqledger.experiment.Load;
import dev.irqledger.experiment.Outcome;
import dev.irqledger.experiment.Reading;
import dev.irqledger.experiment.Setup;
import dev.irqledger.experiment.Trial;
import dev.irqledger.host.HostFacts;
import dev.irqledger.host.control.Affinity;
import dev.irqledger.host.control.NapiThreads;
import dev.irqledger.host.control.SchedulingClass;
import dev.irqledger.host.proc.CpuCounters;
import dev.irqledger.host.proc.ProcessFiles;
import dev.irqledger.host.proc.ThreadFiles;
import dev.irqledger.host.proc.UdpSockets;
import dev.irqledger.ledger.Bookkeeper;
import dev.irqledger.ledger.ThreadLine;
import dev.irqledger.record.Recorder;
import dev.irqledger.record.SignalGuard;
import dev.irqledger.record.Target;
import dev.irqledger.scheduling.Priority;
import dev.irqledger.trace.Calibration;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Runs trials on the real kernel. The reader, the CPU-bound task and all receive work share the observed CPU; the
 * sender and every other thread, this process's included, are kept on the load's CPU.
 */
final class Testbed implements AutoCloseable {
    private static final String READER = "reader";
    private static final String CRUNCHER = "cruncher";

    /** Time for both apps to get their commands, and for other tasks to have the observed CPU between trials. */
    private static final long LEAD_NS = 60_000_000;

    private static final double CONTROL_SECONDS = 0.06;

    /** High enough to keep its pace beside a stray process, but not real-time: it spins, and would starve the rest. */
    private static final SchedulingClass SENDER = SchedulingClass.normal(-10);

    private final VethLink link;
    private final int cpu;
    private final DemoApp server;
    private final DemoApp sender;
    private final CpuCounters counters = new CpuCounters(HostFacts.PROC, HostFacts.SYS);
    private final UdpSockets sockets;
    private final ThreadFiles reader;
    private long deliveredBefore;
    private long droppedBefore;

    /** Starts the apps, which the link ends when it is closed. */
    Testbed(VethLink link) throws IOException {
        this.link = link;
        cpu = link.receiver().observedCpu();
        server = link.receiver()
                .server(
                        List.of(Rig.agentOption("recorder=none")),
                        "--bind " + VethLink.RECEIVER_ADDRESS + " --private-network true --names " + READER
                                + " --cruncher true --latency true");
        sender = link.sender().sender();
        Path process = HostFacts.PROC.resolve(Integer.toString(server.pid()));
        sockets = new UdpSockets(process);
        reader = new ProcessFiles(process).thread(server.tid(READER));
        for (long pid : new long[] {ProcessHandle.current().pid(), server.pid(), sender.pid()}) {
            Affinity.pinProcess(pid, link.receiver().loadCpu());
        }
        Affinity.pin(server.tid(READER), cpu);
        Affinity.pin(server.tid(CRUNCHER), cpu);
        SENDER.applyTo(sender.tid("sender"));
        Priorities.forKernel(Load.CPU_BOUND).applyTo(server.tid(CRUNCHER));
    }

    Reading run(Trial trial) throws IOException, InterruptedException {
        prepare(trial);
        if (trial.setup() != Setup.ISA) {
            start(trial);
            return finish(trial);
        }
        CountDownLatch signal = new CountDownLatch(1);
        try (SignalGuard guard = new SignalGuard(Duration.ZERO, signal::countDown);
                Receiver receiver = Receiver.open(
                        Target.running(server.pid()), link.device().name());
                Enforcer enforcer = new Enforcer(receiver, news -> {})) {
            enforcer.run(Enforcer.DEFAULT_INTERVAL, Duration.ZERO, signal);
            start(trial);
            enforcer.run(Enforcer.DEFAULT_INTERVAL, Duration.ofNanos(LEAD_NS + trial.durationNs()), signal);
            if (signal.getCount() == 0) {
                throw new InterruptedIOException("lab was stopped by a signal");
            }
            return finish(trial);
        }
    }

    /** Records the trial as an ordinary user would, and returns it with the charge that the ledger gives. */
    Outcome runWithLedger(Trial trial, Calibration costs) throws IOException {
        prepare(trial);
        Bookkeeper books = new Bookkeeper(costs, interval -> {});
        try (Recorder recorder = new Recorder(Target.running(server.pid()), AgentOptions.parse("source=proc"))) {
            recorder.run(books, Duration.ofNanos(2 * LEAD_NS + trial.durationNs()), () -> {
                try {
                    start(trial);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
        }
        ThreadLine line = books.ledger().threads().stream()
                .filter(thread -> thread.tid() == server.tid(CRUNCHER))
                .findFirst()
                .orElseThrow(() -> new IOException("the recording of a trial does not show its CPU-bound task"));
        return finish(trial).outcome().withCharge(trial.setup() == Setup.IA ? line.iaNs() : line.correctedNs());
    }

    /** The share of its time that the CPU-bound task loses in a moment with no traffic. */
    double control() throws IOException {
        server.tell("crunch --seconds %f", CONTROL_SECONDS);
        return Cruncher.lostShare(server.await("crunched"));
    }

    private void prepare(Trial trial) throws IOException {
        Priorities.forKernel(trial.load().reader()).applyTo(server.tid(READER));
        if (trial.setup().threaded()) {
            useThreads(trial.setup().napiPriority());
        } else {
            link.receiver().namespace().steer(link.device().name(), cpu);
        }
    }

    /** There is no way back to the stock setups, which therefore come first. */
    private void useThreads(Priority priority) throws IOException {
        if (link.device().threaded().equals("0")) {
            link.receiver().namespace().stopSteering(link.device().name());
            link.enableNapi();
            link.device().setThreaded("1");
        }
        List<Integer> threads = new NapiThreads(link.device()).list();
        if (threads.isEmpty()) {
            throw new IOException("NAPI threads are not visible from here; run lab in the host's PID namespace");
        }
        for (int tid : threads) {
            Affinity.pin(tid, cpu);
            Priorities.forKernel(priority).applyTo(tid);
        }
    }

    private void start(Trial trial) throws IOException {
        counters.sample();
        reader.sample();
        Load load = trial.load();
        double seconds = trial.durationNs() / 1e9;
        long startNs = System.nanoTime() + LEAD_NS;
        if (trial.ratePps() > 0) {
            sender.tell(
                    "send --at %d --seconds %f --host %s --private-network true --ports %d --size %d --rate %d"
                            + " --burst %d --seed %d",
                    startNs,
                    seconds,
                    VethLink.RECEIVER_ADDRESS,
                    server.port(READER),
                    Load.PAYLOAD_BYTES,
                    trial.ratePps(),
                    load.meanBurst(),
                    Load.SEED);
        }
        String rhythm = load.periodic()
                ? "--period-ms " + Load.PERIOD_MS + " --deadline-ms " + Load.DEADLINE_MS
                : "--sleep-ms " + load.sleepMs();
        server.tell("crunch --at %d --seconds %f --work-ms %d %s", startNs, seconds, load.workMs(), rhythm);
    }

    private Reading finish(Trial trial) throws IOException {
        Line task = server.await("crunched");
        Line sent = trial.ratePps() > 0
                ? sender.await("sent")
                : new Line("sent").with("datagrams", 0).with("sendingNs", 0);
        server.tell("count");
        Line read = server.await("read");
        server.await("counted");
        counters.sample();
        reader.sample();
        AtomicLong drops = new AtomicLong();
        sockets.sample(socket -> drops.addAndGet(socket.drops()));

        long delivered = read.number("datagrams") - deliveredBefore;
        long dropped = drops.get() - droppedBefore;
        deliveredBefore += delivered;
        droppedBefore += dropped;
        Outcome outcome = new Outcome(
                sent.number("datagrams"),
                delivered,
                sent.number("datagrams") - delivered - dropped,
                dropped,
                counters.netRxRuns(cpu),
                read.number("p99Ns"),
                reader.cpuNs(),
                new Outcome.CpuBound(
                        task.number("workNs"),
                        task.number("lostNs"),
                        task.number("cpuNs"),
                        task.number("deadlines"),
                        task.number("missed")));
        return new Reading(outcome, sent.number("sendingNs"));
    }

    @Override
    public void close() {
        reader.close();
        sockets.close();
        counters.close();
    }
}
