package dev.irqledger.calibrate;

import dev.irqledger.host.GapDetector;
import dev.irqledger.host.HostFacts;
import dev.irqledger.host.control.Affinity;
import dev.irqledger.host.control.SchedulingClass;
import dev.irqledger.host.ebpf.EbpfUnavailableException;
import dev.irqledger.host.ebpf.KernelWork;
import dev.irqledger.host.ebpf.ReceiveTracer;
import dev.irqledger.host.proc.CpuCounters;
import dev.irqledger.host.proc.ThreadFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Turns the calling thread, for good, into an observer: it spins on a CPU and counts what interrupts it. */
final class Spinner implements AutoCloseable {
    private static final SchedulingClass ABOVE_OTHER_TASKS = SchedulingClass.fifo(50);

    private final CpuCounters counters = new CpuCounters(HostFacts.PROC, HostFacts.SYS);
    private final ThreadFiles self = ThreadFiles.ofCaller();
    private final List<KernelWork> work = new ArrayList<>();
    private @Nullable ReceiveTracer tracer;
    private @Nullable String withoutEbpf;
    private boolean realTime = true;
    private int cpu;

    Spinner() throws IOException {
        try {
            tracer = ReceiveTracer.start(ProcessHandle.current().pid());
        } catch (EbpfUnavailableException e) {
            withoutEbpf = e.getMessage();
        }
        try {
            ABOVE_OTHER_TASKS.applyTo(0);
        } catch (IOException refused) {
            realTime = false;
        }
    }

    /** Why the bottom half is not timed apart, if so. */
    Optional<String> withoutEbpf() {
        return Optional.ofNullable(withoutEbpf);
    }

    boolean realTime() {
        return realTime;
    }

    void moveTo(int next) throws IOException {
        Affinity.pin(0, next);
        cpu = next;
    }

    /**
     * Spins once. Gives {@link Window#NONE} if another task had the CPU meanwhile, as that was no receive work.
     *
     * @param wakeUps gives a running total of the wake-ups on other CPUs
     */
    Window spin(long spinNs, LongSupplier wakeUps) {
        self.sample();
        long wokenBefore = wakeUps.getAsLong();
        long startNs = count();
        long spinStartNs = System.nanoTime();
        long lostNs = GapDetector.lostNs(spinNs);
        long spunNs = System.nanoTime() - spinStartNs;
        long spanNs = count() - startNs;
        long woken = wakeUps.getAsLong() - wokenBefore;
        self.sample();
        if (self.timeslices() > 0) {
            return Window.NONE;
        }
        long interrupts = Math.min(counters.netRxRuns(cpu), counters.nicInterrupts(cpu) + counters.receivedRps(cpu));
        long bottomHalfNs = work.stream()
                .filter(item -> item.cpu() == cpu)
                .mapToLong(item -> item.bottomHalfNs() + item.topHalfNs())
                .sum();
        // The counters also cover the time that it takes to read them.
        long lostInSpanNs = Math.round((double) lostNs * spanNs / spunNs);
        return new Window(spanNs, lostInSpanNs, interrupts, counters.processed(cpu), woken, bottomHalfNs);
    }

    /** Sleeps, so that its CPU is idle, and gives the receive work that this process's other threads paid for. */
    Window standBy(long spanNs, LongSupplier wakeUps) {
        long wokenBefore = wakeUps.getAsLong();
        long startNs = count();
        LockSupport.parkNanos(spanNs);
        long sleptNs = count() - startNs;
        work.removeIf(item -> item.payer() <= 0);
        return new Window(
                sleptNs,
                0,
                0,
                work.stream().mapToLong(item -> item.packets() + item.dropped()).sum(),
                wakeUps.getAsLong() - wokenBefore,
                work.stream().mapToLong(KernelWork::bottomHalfNs).sum());
    }

    private long count() {
        work.clear();
        counters.sample();
        long nowNs = System.nanoTime();
        if (tracer != null) {
            tracer.drain(work::add);
        }
        return nowNs;
    }

    @Override
    public void close() {
        if (tracer != null) {
            tracer.close();
        }
        self.close();
        counters.close();
    }
}
