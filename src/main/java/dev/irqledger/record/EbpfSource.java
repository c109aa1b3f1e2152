package dev.irqledger.record;

import dev.irqledger.agent.options.AgentOptions;
import dev.irqledger.host.ebpf.EbpfUnavailableException;
import dev.irqledger.host.ebpf.KernelWork;
import dev.irqledger.host.ebpf.ReceiveTracer;
import dev.irqledger.trace.Source;
import dev.irqledger.trace.Work;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The receive work that eBPF measured, in the trace's terms; or none, with the reason. */
final class EbpfSource implements AutoCloseable {
    private static final String NO_SOCKETS =
            "this kernel lacks the tracepoint sk_data_ready (Linux 6.3), which tells whose a packet is";

    /** More than a name lookup gets. Below it, a socket waits for the agent or for the next regular search. */
    private static final int PACKETS_WORTH_A_SEARCH = 8;

    private final @Nullable ReceiveTracer tracer;
    private final @Nullable String fallback;
    private final List<KernelWork> drained = new ArrayList<>();
    private Set<Long> busySockets = Set.of();
    private long lostNs;

    private EbpfSource(@Nullable ReceiveTracer tracer, @Nullable String fallback) {
        this.tracer = tracer;
        this.fallback = fallback;
    }

    /** Insisting on eBPF where there is none fails, unless the recorder is the agent's, which has nobody to tell. */
    static EbpfSource open(Target target, AgentOptions.Source wanted, Consumer<String> warnings) {
        if (wanted == AgentOptions.Source.PROC) {
            return new EbpfSource(null, null);
        }
        boolean insisted = wanted == AgentOptions.Source.EBPF;
        try {
            ReceiveTracer tracer = ReceiveTracer.start(target.pid());
            if (!tracer.namesSockets() && !insisted) {
                tracer.close();
                return new EbpfSource(null, NO_SOCKETS);
            } else if (!tracer.namesSockets()) {
                warnings.accept(NO_SOCKETS + ": paid time is measured, but all of it is unattributed");
            }
            return new EbpfSource(tracer, null);
        } catch (EbpfUnavailableException e) {
            if (insisted && !target.fromStart()) {
                throw new IllegalStateException("cannot record with eBPF: " + e.getMessage(), e);
            } else if (insisted) {
                warnings.accept("source=ebpf could not be used, so this is an estimate: " + e.getMessage());
            }
            return new EbpfSource(null, e.getMessage());
        }
    }

    Source source() {
        return tracer == null ? Source.PROC : Source.EBPF;
    }

    @Nullable
    String fallback() {
        return fallback;
    }

    /** Takes the work done since the last read. */
    void read() {
        drained.clear();
        lostNs = tracer == null ? 0 : tracer.drain(drained::add);
    }

    /** Whether a socket has just become busy that may be the target's, and is not known to be. */
    boolean fedUnknownSocket(SocketWatch sockets) {
        Set<Long> before = busySockets;
        busySockets = new HashSet<>();
        for (KernelWork work : drained) {
            if (work.packets() + work.dropped() >= PACKETS_WORTH_A_SEARCH && !sockets.owns(work.inode())) {
                busySockets.add(work.inode());
            }
        }
        return !before.containsAll(busySockets);
    }

    /** The packets that the last read saw queued at the target's sockets. */
    long delivered(SocketWatch sockets) {
        long packets = 0;
        for (KernelWork work : drained) {
            packets += sockets.owns(work.inode()) ? work.packets() : 0;
        }
        return packets;
    }

    /** The work last read. Other processes' sockets are not named. Call it before the watches give their samples. */
    List<Work> work(ThreadWatch threads, SocketWatch sockets) {
        List<Work> rows = new ArrayList<>(drained.size());
        Map<Long, Work> unattributed = new LinkedHashMap<>();
        for (KernelWork work : drained) {
            if (work.payer() > 0) {
                threads.byTid(work.payer()).mention(work.packets() + work.dropped());
            }
            if (sockets.owns(work.inode())) {
                sockets.byInode(work.inode()).mention();
                rows.add(plus(nothing(work, work.inode()), work));
            } else {
                long cpuAndPayer = ((long) work.cpu() << Integer.SIZE) + work.payer();
                Work sum = unattributed.getOrDefault(cpuAndPayer, nothing(work, Work.NO_SOCKET));
                unattributed.put(cpuAndPayer, plus(sum, work));
            }
        }
        rows.addAll(unattributed.values());
        return rows;
    }

    private static Work nothing(KernelWork like, long inode) {
        return new Work(like.cpu(), payer(like), inode, 0, 0, 0, 0, 0, 0);
    }

    private static int payer(KernelWork work) {
        return switch (work.payer()) {
            case KernelWork.IDLE -> Work.IDLE;
            case KernelWork.KERNEL_THREAD -> Work.KERNEL_THREAD;
            case KernelWork.OTHER_PROCESS -> Work.OTHER_PROCESS;
            default -> work.payer();
        };
    }

    private static Work plus(Work sum, KernelWork more) {
        return new Work(
                sum.cpu(),
                sum.payer(),
                sum.inode(),
                sum.bottomHalfNs() + more.bottomHalfNs(),
                sum.topHalfNs() + more.topHalfNs(),
                sum.runs() + more.runs(),
                sum.interrupts() + more.interrupts(),
                sum.packets() + more.packets(),
                sum.dropped() + more.dropped());
    }

    /** The part of the last read's interval that found no room in the kernel's tables. */
    long lostNs() {
        return lostNs;
    }

    @Override
    public void close() {
        if (tracer != null) {
            tracer.close();
        }
    }
}
