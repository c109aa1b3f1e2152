package dev.irqledger.record;

import dev.irqledger.agent.options.AgentOptions;
import dev.irqledger.calibrate.CalibrationStore;
import dev.irqledger.host.HostFacts;
import dev.irqledger.host.proc.HostCounters;
import dev.irqledger.host.proc.SafepointClock;
import dev.irqledger.trace.CalibrationFile;
import dev.irqledger.trace.Header;
import dev.irqledger.trace.NetSample;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.Source;
import dev.irqledger.trace.ThreadSample;
import dev.irqledger.trace.TraceListener;
import dev.irqledger.trace.Work;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads every source once, and joins what they say into one sample. */
final class Sampler implements AutoCloseable {
    private final Target target;
    private final AgentOptions options;
    private final List<String> warnings = new ArrayList<>();
    private final HostFacts facts = HostFacts.read();
    private final EbpfSource ebpf;
    private final HostWatch host;
    private final ThreadWatch threads;
    private final SocketWatch sockets;
    private final AgentFeed agent;
    private final @Nullable SafepointClock safepoints;
    private long originNs;
    private long lastTimeNs;
    private long pausedNs;

    Sampler(Target target, AgentOptions options) {
        this.target = target;
        this.options = options;
        this.ebpf = EbpfSource.open(target, options.source(), warnings::add);
        this.host = new HostWatch(target);
        this.threads = new ThreadWatch(target);
        this.sockets = new SocketWatch(target);
        this.agent = new AgentFeed(target, threads, sockets, warnings::add);
        this.safepoints = SafepointClock.find(target.folder()).orElse(null);
    }

    /** Gives the header and an opening sample of no duration, from which all increases count. */
    void begin(TraceListener listener) {
        listener.header(header());
        if (!target.fromStart()) {
            agent.skipPast();
            sockets.read(true);
            sockets.forgetPast();
        }
        sockets.read(true);
        host.read();
        ebpf.read();
        originNs = System.nanoTime();
        AgentFeed.Counts counts = agent.poll();
        threads.skipPast();
        pauseNs(0);
        if (!host.supported()) {
            warnings.add(HostCounters.UNSUPPORTED);
        }
        emit(
                listener,
                new Sample(
                        0,
                        0,
                        0,
                        counts.lostDatagrams(),
                        0,
                        NetSample.NONE,
                        List.of(),
                        threads.sample(listener, false),
                        sockets.sample(listener),
                        counts.reads(),
                        List.of()));
    }

    private Header header() {
        return new Header(
                Objects.requireNonNullElse(Sampler.class.getPackage().getImplementationVersion(), "unpackaged"),
                Instant.now().truncatedTo(ChronoUnit.MILLIS).toString(),
                1,
                target.pid(),
                target.name(),
                agent.present(),
                ebpf.source(),
                ebpf.fallback(),
                options.interval().toNanos(),
                HostWatch.describe(facts),
                new CalibrationStore(facts)
                        .load(warnings::add)
                        .map(CalibrationFile::costs)
                        .orElse(null));
    }

    /** Returns whether this was the last sample, as asked or as the target has ended. That leaves nothing for later. */
    boolean sample(TraceListener listener, boolean stopping) {
        boolean last = !threads.readProcess() || stopping;
        long timeNs = System.nanoTime() - originNs;
        long durationNs = timeNs - lastTimeNs;
        lastTimeNs = timeNs;
        host.read();
        ebpf.read();
        AgentFeed.Counts counts = agent.poll();
        NetSample net = host.net();
        if (ebpf.fedUnknownSocket(sockets) || last) {
            sockets.read(true);
        } else if (ebpf.source() == Source.EBPF) {
            sockets.readIfNeeded(ebpf.delivered(sockets) - counts.datagrams(), net.udpErrors());
        } else {
            sockets.readIfNeeded(QueueForecast.unread(net), net.udpErrors());
        }
        List<Work> work = ebpf.work(threads, sockets);
        List<ThreadSample> ran = threads.sample(listener, last);
        emit(
                listener,
                new Sample(
                        timeNs,
                        durationNs,
                        pauseNs(timeNs),
                        counts.lostDatagrams(),
                        ebpf.lostNs(),
                        net,
                        host.cpus(ran, counts.reads()),
                        ran,
                        sockets.sample(listener),
                        counts.reads(),
                        work));
        return last;
    }

    private void emit(TraceListener listener, Sample sample) {
        warnings.forEach(listener::warning);
        warnings.clear();
        listener.sample(sample);
    }

    /** A pause may have begun in an earlier interval, but counts only from the recording's start. */
    private long pauseNs(long timeNs) {
        long beforeNs = pausedNs;
        pausedNs = safepoints == null ? 0 : safepoints.totalNs();
        return Math.min(pausedNs - beforeNs, timeNs);
    }

    @Override
    public void close() {
        if (safepoints != null) {
            safepoints.close();
        }
        agent.close();
        sockets.close();
        threads.close();
        host.close();
        ebpf.close();
    }
}
