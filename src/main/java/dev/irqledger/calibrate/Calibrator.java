package dev.irqledger.calibrate;

import dev.irqledger.calibrate.OwnTraffic.Load;
import dev.irqledger.host.GapDetector;
import dev.irqledger.host.HostFacts;
import dev.irqledger.host.control.Affinity;
import dev.irqledger.host.libc.NativeAccess;
import dev.irqledger.input.BadInputException;
import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.CalibrationFile;
import dev.irqledger.units.Figures;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;

/** Runs a calibration. The spinning happens on a thread of its own, in short spells, and ends by itself. */
public final class Calibrator {
    /** Enough to show the effect; the default of {@code calibrate} gives a steadier figure. */
    public static final Duration QUICK = Duration.ofSeconds(2);

    /** Each count must vary apart from the others. Rounds repeat the list, so that a noisy moment spoils no load. */
    private static final List<Load> LOADS = List.of(
            Load.NONE,
            new Load(10_000, 1, false, false),
            new Load(10_000, 1, false, true),
            new Load(10_000, 1, true, false),
            new Load(10_000, 1, true, true),
            new Load(40_000, 8, true, false),
            new Load(40_000, 8, true, true),
            new Load(80_000, 1, true, false),
            new Load(40_000, 1, true, true));

    private static final long OWN_SPIN_NS = 10_000_000;
    private static final long LIVE_SPIN_NS = 5_000_000;
    private static final long REST_NS = 15_000_000;
    private static final int SPINS_IN_WINDOW = 8;
    private static final int LEAST_INTERRUPTS = 20;
    private static final int LEAST_WINDOWS = 4;
    private static final int CONTROL_CPUS = 4;

    private final Spinner spinner;
    private final List<Window> busy = new ArrayList<>();
    private final List<Window> quiet = new ArrayList<>();
    private final List<Window> unsteered = new ArrayList<>();

    private interface Plan {
        CalibrationFile run(Calibrator calibrator) throws IOException;
    }

    private Calibrator(Spinner spinner) {
        this.spinner = spinner;
    }

    /**
     * On traffic of its own, in a private network namespace.
     *
     * @throws IOException with the reason and the remedy, as without root or with a single CPU
     */
    public static CalibrationFile onOwnTraffic(Duration duration) throws IOException {
        List<Integer> cpus = allowedCpus();
        if (cpus.size() < 2) {
            throw new IOException(
                    "traffic of its own takes two CPUs; use --cpu " + cpus.get(0) + " under live traffic");
        }
        int observed = cpus.get(cpus.size() - 1);
        try (OwnTraffic traffic = startTraffic(cpus.get(0), observed, duration)) {
            return apart(calibrator -> calibrator.own(traffic, observed, duration));
        }
    }

    /** On whatever interrupts that CPU. Its other tasks wait for 5 ms at a time, a quarter of the time. */
    public static CalibrationFile onLiveTraffic(int cpu, Duration duration) throws IOException {
        List<Integer> cpus = allowedCpus();
        if (!cpus.contains(cpu)) {
            throw new BadInputException("this process cannot run on CPU " + cpu + "; choose from " + cpus);
        }
        List<Integer> controls =
                cpus.stream().filter(other -> other != cpu).limit(CONTROL_CPUS).toList();
        return apart(calibrator -> calibrator.live(cpu, controls, duration));
    }

    private static List<Integer> allowedCpus() throws IOException {
        if (!NativeAccess.available()) {
            throw new IOException("cannot calibrate: " + NativeAccess.problem().orElse(""));
        }
        return Affinity.of(0);
    }

    private static OwnTraffic startTraffic(int loadCpu, int observed, Duration duration) throws IOException {
        try {
            return new OwnTraffic(loadCpu, observed, duration.plusMinutes(1).toNanos());
        } catch (IOException e) {
            throw new IOException(
                    e.getMessage() + "; run as root, or use --cpu N on a CPU that is receiving live traffic", e);
        }
    }

    private static CalibrationFile apart(Plan plan) throws IOException {
        FutureTask<CalibrationFile> task = new FutureTask<>(() -> {
            // Loads the detector, and measures the TSC, before this thread outranks all others.
            GapDetector.lostNs(0);
            try (Spinner spinner = new Spinner()) {
                return plan.run(new Calibrator(spinner));
            }
        });
        new Thread(task, "spinner").start();
        try {
            return task.get();
        } catch (InterruptedException e) {
            task.cancel(true);
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the calibration was interrupted");
        } catch (ExecutionException e) {
            throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
        }
    }

    private CalibrationFile own(OwnTraffic traffic, int cpu, Duration duration) throws IOException {
        spinner.moveTo(cpu);
        ownWindow(traffic, LOADS.get(LOADS.size() - 1)); // while classes load and the loops are compiled
        long startNs = System.nanoTime();
        do {
            for (Load load : LOADS) {
                Window window = ownWindow(traffic, load);
                if (load.steered()) {
                    keep(window, load.equals(Load.NONE));
                } else if (window.packets() > 0) {
                    unsteered.add(window);
                }
            }
        } while (System.nanoTime() - startNs < duration.toNanos());
        return result("its own traffic on CPU " + cpu, "try again when the host is less busy");
    }

    private Window ownWindow(OwnTraffic traffic, Load load) throws IOException {
        traffic.set(load);
        rest();
        if (!load.steered()) {
            return spinner.standBy(SPINS_IN_WINDOW * OWN_SPIN_NS / 2, traffic::wakeUps);
        }
        Window window = Window.NONE;
        for (int i = 0; i < SPINS_IN_WINDOW; i++) {
            window = window.plus(spinner.spin(OWN_SPIN_NS, traffic::wakeUps));
        }
        return window;
    }

    private CalibrationFile live(int cpu, List<Integer> controls, Duration duration) throws IOException {
        spinner.moveTo(cpu);
        long startNs = System.nanoTime();
        do {
            Window window = liveWindow();
            keep(window, window.interrupts() == 0);
        } while (System.nanoTime() - startNs < duration.toNanos());
        // Steady traffic leaves no quiet moment on this CPU, so another shows what is lost without any.
        for (int i = 0; i < controls.size() * LEAST_WINDOWS && quiet.size() < LEAST_WINDOWS; i++) {
            spinner.moveTo(controls.get(i % controls.size()));
            Window window = liveWindow();
            if (window.interrupts() < LEAST_INTERRUPTS) {
                keep(window, true);
            }
        }
        String remedy = "it takes 500 a second" + (spinner.realTime() ? "" : ", and root if they wake a task there");
        return result("the live traffic of CPU " + cpu, remedy + ", and 'irqledger probe' shows each CPU's count");
    }

    private Window liveWindow() throws IOException {
        Window window = Window.NONE;
        for (int i = 0; i < SPINS_IN_WINDOW; i++) {
            rest();
            window = window.plus(spinner.spin(LIVE_SPIN_NS, () -> 0));
        }
        return window;
    }

    /** Lets other tasks run, and keeps the spinner clear of the kernel's throttle on real-time tasks. */
    private static void rest() throws InterruptedIOException {
        LockSupport.parkNanos(REST_NS);
        if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException();
        }
    }

    private void keep(Window window, boolean asControl) {
        if (asControl && window.spanNs() > 0) {
            quiet.add(window);
        } else if (window.interrupts() >= LEAST_INTERRUPTS) {
            busy.add(window);
        }
    }

    private CalibrationFile result(String traffic, String remedy) throws IOException {
        long interrupts = busy.stream().mapToLong(Window::interrupts).sum();
        if (busy.size() < LEAST_WINDOWS) {
            throw new IOException("too few receive interrupts were seen in " + traffic + "; " + remedy);
        }
        Fit fit = new Fit(busy, quiet);
        Calibration costs = spinner.withoutEbpf().isEmpty() ? fit.timed(unsteered) : fit.untimed();
        String method = "From the gaps in " + GapDetector.clock() + " readings, over " + Figures.count(interrupts)
                + " interrupts of " + traffic + ". "
                + spinner.withoutEbpf()
                        .map(why ->
                                "The entry includes the bottom half's fixed part, as " + why.split("; ", 2)[0] + ".")
                        .orElse("eBPF timed the bottom halves.")
                + (quiet.isEmpty() ? " No CPU was free of traffic, so timer ticks count towards the entry." : "");
        HostFacts host = HostFacts.read();
        String now = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
        return new CalibrationFile(now, host.hostName(), host.kernel(), host.cpuModel(), method, costs);
    }
}
