package dev.irqledger.lab;

import dev.irqledger.calibrate.Calibrator;
import dev.irqledger.experiment.LabResult;
import dev.irqledger.experiment.Platform;
import dev.irqledger.experiment.Programme;
import dev.irqledger.host.AccountingMode;
import dev.irqledger.host.HostFacts;
import dev.irqledger.host.control.Affinity;
import dev.irqledger.host.control.NetworkNamespace;
import dev.irqledger.host.proc.SmallFiles;
import dev.irqledger.input.BadInputException;
import dev.irqledger.sim.Policy;
import dev.irqledger.sim.SocketSpec;
import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.Host;
import dev.irqledger.units.Figures;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;

/** The paper's experiments on the real kernel, each with the simulator's prediction. */
public final class Lab {
    /** The demo apps end by themselves after half an hour. */
    private static final Duration LONGEST_RUN = Duration.ofMinutes(15);

    private static final int DEFAULT_BACKLOG = 1000;

    private Lab() {}

    public static LabResult run(Programme programme, Consumer<String> progress)
            throws IOException, InterruptedException {
        long trialsNs = programme.durationNs();
        if (trialsNs > LONGEST_RUN.toNanos()) {
            throw new BadInputException("these trials would take " + Figures.duration(trialsNs) + ", and the limit is "
                    + LONGEST_RUN.toMinutes() + " minutes; give fewer --rates or a shorter --duration");
        } else if (!NetworkNamespace.isRoot()) {
            throw new IOException("lab makes network namespaces and real-time threads, which needs root; run it with"
                    + " sudo, or try 'irqledger paper'");
        } else if (Affinity.of(0).size() < 2) {
            throw new IOException("lab needs two CPUs: one to send, and one to observe");
        }
        // Before Linux 6.8, a NAPI thread is found by its device's name, which must be short and the only one.
        try (VethLink link = VethLink.create("l" + ProcessHandle.current().pid())) {
            if (link.device().threaded().isEmpty()) {
                throw new IOException("this kernel has no threaded NAPI; lab needs Linux 5.12 or later");
            }
            progress.accept("There are " + trialsNs / 1_000_000_000
                    + " s of trials, and calibrations and controls between them." + " Keep the host otherwise idle.");
            Calibration forLedger = Calibrator.onOwnTraffic(Calibrator.QUICK).costs();
            try (Testbed testbed = new Testbed(link)) {
                return new Series(testbed, programme, platform(), forLedger).run(progress);
            }
        }
    }

    private static Platform platform() {
        HostFacts host = HostFacts.read();
        return new Platform(
                "Linux " + host.kernel() + " on " + host.cpus() + " CPUs (" + host.cpuModel() + "), HZ " + host.tickHz()
                        + ", " + host.accounting().label() + " accounting",
                Policy.ofKernel(host.kernel(), host.accounting() == AccountingMode.IRQ_TIME),
                host.tickHz() > 0 ? host.tickHz() : Host.USUAL_TICK_HZ,
                (int) setting("netdev_max_backlog", DEFAULT_BACKLOG),
                setting("rmem_default", SocketSpec.DEFAULT_BUFFER_BYTES));
    }

    /** A container may not be shown the host's settings. */
    private static long setting(String name, long usual) {
        long value =
                SmallFiles.readNumber(HostFacts.PROC.resolve("sys/net/core").resolve(name));
        return value > 0 ? value : usual;
    }
}
