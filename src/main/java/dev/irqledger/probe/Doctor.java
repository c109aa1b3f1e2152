package dev.irqledger.probe;

import dev.irqledger.calibrate.CalibrationStore;
import dev.irqledger.host.CycleCounter;
import dev.irqledger.host.HostFacts;
import dev.irqledger.host.control.Affinity;
import dev.irqledger.host.control.NetworkNamespace;
import dev.irqledger.host.ebpf.EbpfSupport;
import dev.irqledger.host.ebpf.EbpfUnavailableException;
import dev.irqledger.host.ebpf.ReceiveTracer;
import dev.irqledger.host.libc.NativeAccess;
import dev.irqledger.host.proc.HostCounters;
import dev.irqledger.trace.CalibrationFile;
import dev.irqledger.units.Figures;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Finds what works on this host for this user, by trying it wherever trying leaves no trace. */
public final class Doctor {
    private Doctor() {}

    public static List<Check> examine() {
        Check counters = counters(HostCounters.read(HostFacts.PROC, HostFacts.SYS));
        if (counters.status() == Check.Status.BROKEN) {
            return List.of(counters);
        }
        HostFacts host = HostFacts.read();
        return List.of(
                counters,
                nativeCalls(),
                check("privileges", EbpfSupport.privilegeProblem(), () -> "enough for eBPF"),
                check("btf", EbpfSupport.btfProblem(), () -> "the kernel describes its types"),
                check("libbpf", EbpfSupport.libraryProblem(), EbpfSupport::libraryVersion),
                tracepoints(),
                ebpf(),
                accounting(host),
                clock(CycleCounter.get()),
                namespaces(),
                calibration(new CalibrationStore(host)));
    }

    private static Check check(String id, Optional<String> problem, Supplier<String> found) {
        return problem.map(message -> Check.limited(id, message)).orElseGet(() -> Check.ok(id, found.get()));
    }

    static Check counters(HostCounters counters) {
        if (counters.allZero() || counters.netRx().isEmpty()) {
            return new Check(
                    "counters",
                    Check.Status.BROKEN,
                    counters.allZero() ? HostCounters.UNSUPPORTED : "there is no /proc/softirqs to read",
                    "record on Linux; report, replay, simulate and paper work anywhere");
        }
        return counters.unreadable().isEmpty()
                ? Check.ok("counters", "procfs shows interrupts, softirqs and softnet counters")
                : Check.limited(
                        "counters",
                        "cannot read " + counters.unreadable() + ", so source=proc misses work",
                        "record from the host, outside the container or sandbox");
    }

    private static Check nativeCalls() {
        return NativeAccess.problem()
                .map(problem -> Check.limited(
                        "native-calls",
                        problem,
                        "name a folder that allows execution: IRQLEDGER_JAVA_OPTS=-Djna.tmpdir=FOLDER"))
                .orElse(Check.ok("native-calls", "JNA loads"));
    }

    private static Check tracepoints() {
        if (EbpfSupport.btfProblem().or(EbpfSupport::libraryProblem).isPresent()) {
            return Check.limited("tracepoints", "not checked", "that takes BTF and libbpf");
        }
        String missing = EbpfSupport.missingTracepoints();
        return missing.isEmpty()
                ? Check.ok("tracepoints", "all that eBPF needs")
                : Check.limited("tracepoints", "the kernel lacks " + missing, "use Linux 6.3 or later");
    }

    private static Check ebpf() {
        try (ReceiveTracer tracer = ReceiveTracer.start(ProcessHandle.current().pid())) {
            return tracer.namesSockets()
                    ? Check.ok("ebpf", "the programs load, so source=auto measures")
                    : Check.limited("ebpf", "it cannot name sockets, so source=auto estimates", "see tracepoints");
        } catch (EbpfUnavailableException e) {
            Check cause = Check.limited("ebpf", String.valueOf(e.getMessage()));
            return Check.limited("ebpf", "source=auto estimates, as " + cause.found(), cause.remedy());
        }
    }

    static Check accounting(HostFacts host) {
        String tick = host.tickHz() == 0 ? "" : " at " + host.tickHz() + " Hz";
        return switch (host.accounting()) {
            case TICK -> Check.ok("accounting", "tick" + tick + ": the interrupted thread is billed");
            case IRQ_TIME ->
                Check.ok("accounting", "irq-time" + tick + ": the interrupted thread is delayed, not billed");
            case UNKNOWN ->
                Check.limited(
                        "accounting",
                        "unknown, so the ledger assumes that the interrupted thread is billed",
                        "make /proc/config.gz or /boot/config-" + host.kernel() + " readable");
        };
    }

    private static Check clock(CycleCounter counter) {
        String found = SurveyReport.describe(
                new Survey.Clock(counter.name(), counter.frequencyHz(), counter.invariant(), counter.read()));
        return counter.name().equals("tsc") && counter.invariant()
                ? Check.ok("tsc", found)
                : Check.limited(
                        "tsc",
                        found + ", so calibrate reads nanoTime",
                        "none is needed; on an x86 VM, pass the host's invtsc flag to the guest");
    }

    private static Check namespaces() {
        String remedy = "run demo, lab and calibrate as root; 'calibrate --cpu N' needs no namespace";
        if (!NativeAccess.available()) {
            return Check.limited("namespaces", "not checked", "that takes native calls");
        }
        try (NetworkNamespace namespace = NetworkNamespace.create()) {
            namespace.steer("lo", Affinity.of(0).get(0));
            return Check.ok("namespaces", "a private network namespace can be made and steered");
        } catch (IOException e) {
            return Check.limited("namespaces", String.valueOf(e.getMessage()), remedy);
        }
    }

    private static Check calibration(CalibrationStore store) {
        List<String> problems = new ArrayList<>();
        Optional<CalibrationFile> kept = store.load(problems::add);
        if (!problems.isEmpty()) {
            return Check.limited("calibration", problems.get(0));
        }
        return kept.map(file -> Check.ok(
                        "calibration",
                        Figures.duration(file.costs().entryNs()) + " an interrupt, in "
                                + store.file().orElseThrow()))
                .orElse(Check.limited(
                        "calibration",
                        "none is kept, so interrupt entry cost is left out",
                        "run 'irqledger calibrate'"));
    }
}
