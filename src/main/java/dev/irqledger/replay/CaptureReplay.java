package dev.irqledger.replay;

import dev.irqledger.capture.Capture;
import dev.irqledger.capture.PortArrivals;
import dev.irqledger.input.BadInputException;
import dev.irqledger.sim.Arrivals;
import dev.irqledger.sim.Dice;
import dev.irqledger.sim.Policy;
import dev.irqledger.sim.Simulation;
import dev.irqledger.sim.SocketSpec;
import dev.irqledger.sim.Workload;
import dev.irqledger.trace.Calibration;
import dev.irqledger.units.Figures;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** A capture's datagrams at their own times, with one receiver for each port. */
final class CaptureReplay implements Replay {
    /** Time for the last datagrams to be read. */
    private static final long TAIL_NS = 100_000_000;

    private final String subject;
    private final Capture capture;
    private final long startNs;
    private final long spanNs;
    private final @Nullable Calibration calibration;

    CaptureReplay(String subject, Capture capture, Excerpt excerpt, @Nullable Calibration calibration) {
        if (excerpt.fromNs() > capture.spanNs()) {
            throw new BadInputException(subject + ": the capture ends after " + Figures.duration(capture.spanNs())
                    + ", before the part to replay begins");
        }
        this.subject = subject;
        this.capture = capture;
        this.calibration = calibration;
        startNs = capture.startNs() + excerpt.fromNs();
        spanNs = Math.min(capture.spanNs(), excerpt.untilNs() - 1) - excerpt.fromNs();
    }

    @Override
    public Policy recordedPolicy() {
        return Policy.LINUX;
    }

    @Override
    public Plan plan(WhatIf whatIf) {
        var stage = new Stage(subject, spanNs / whatIf.scale() + TAIL_NS, Workload.MAX_CPUS, 0);
        stage.workload().costs().read(0);
        if (calibration != null) {
            stage.workload()
                    .costs()
                    .entry(calibration.entryNs())
                    .packet(calibration.packetNs())
                    .poll(calibration.runNs())
                    .remoteWake(calibration.wakeNs())
                    .wake(0);
        }
        List<PortArrivals> ports = capture.ports().stream()
                .sorted(Comparator.comparingLong(PortArrivals::count).reversed())
                .toList();
        SocketSpec rest = null;
        for (int i = 0; i < ports.size(); i++) {
            PortArrivals port = ports.get(i);
            if (i == Script.MOST_PARTS) {
                rest = receiver(stage, "other ports", List.of(), port);
            }
            SocketSpec socket = rest != null
                    ? rest
                    : receiver(stage, "port-" + port.port(), List.of(String.valueOf(port.port())), port);
            stage.workload().traffic(stage.device(), arrivals(port, whatIf.scale()), socket);
        }
        List<String> assumptions = whatIf.applyTo(stage);
        assumptions.addAll(assumptions(whatIf.scale()));
        return new Plan(subject, stage.workload(), null, assumptions);
    }

    private static SocketSpec receiver(Stage stage, String name, List<String> aliases, PortArrivals port) {
        SocketSpec socket = stage.open(name, aliases, SocketSpec.DEFAULT_BUFFER_BYTES, port.meanPayloadBytes());
        stage.add(name, aliases, null).on(0).reads(socket).perPacket(Habits.READ_NS);
        return socket;
    }

    private Arrivals arrivals(PortArrivals port, double scale) {
        return new Arrivals() {
            @Override
            public LongSupplier open(Dice dice) {
                LongSupplier times = port.times();
                return new LongSupplier() {
                    private long left = port.count();

                    @Override
                    public long getAsLong() {
                        long ns = -1;
                        while (ns < 0 && left-- > 0) {
                            ns = times.getAsLong() - startNs;
                        }
                        return ns < 0 || ns > spanNs ? Simulation.NEVER : (long) (ns / scale);
                    }
                };
            }

            @Override
            public double expectedPackets(long durationNs) {
                return (double) port.count();
            }
        };
    }

    private List<String> assumptions(double scale) {
        List<String> sentences = new ArrayList<>();
        sentences.add("Every UDP datagram of the capture comes to this host, whatever its address, at its captured time"
                + (scale == 1 ? "." : " divided by the rate scale."));
        sentences.add("A capture shows no threads. Unless changed, each port has one receiver at nice 0 that takes "
                + Figures.duration(Habits.READ_NS) + " for a datagram from a buffer of "
                + Figures.count(SocketSpec.DEFAULT_BUFFER_BYTES) + " bytes, on CPU 0 with the interrupts.");
        sentences.add(
                calibration == null
                        ? "Receive costs are round figures for a bare-metal server; --calibration gives a host's own."
                        : "Receive costs are those of the calibration.");
        if (capture.ports().size() > Script.MOST_PARTS) {
            sentences.add("All but the " + Script.MOST_PARTS + " busiest ports share one receiver.");
        }
        if (capture.spanNs() == 0) {
            sentences.add("All the datagrams have one timestamp, so they come at once.");
        }
        sentences.addAll(capture.notes());
        return sentences;
    }
}
