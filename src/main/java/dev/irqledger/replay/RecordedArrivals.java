package dev.irqledger.replay;

import dev.irqledger.sim.Arrivals;
import dev.irqledger.sim.Dice;
import dev.irqledger.sim.Simulation;
import java.util.function.LongSupplier;

/** A number of packets, dealt over the steps as a socket's were, and in evenly spaced clumps within each step. */
final class RecordedArrivals implements Arrivals {
    private final Steps steps;
    private final Series inflow;
    private final long total;
    private final boolean clumped;

    RecordedArrivals(Steps steps, Inflow inflow, long total, boolean clumped) {
        this.steps = steps;
        this.inflow = inflow.series;
        this.total = total;
        this.clumped = clumped;
    }

    @Override
    public LongSupplier open(Dice dice) {
        return new Times(dice);
    }

    @Override
    public double expectedPackets(long durationNs) {
        return (double) total;
    }

    private final class Times implements LongSupplier {
        private final Dice dice;
        private final double recordedInAll = (double) inflow.sum(Inflow.PACKETS);
        private int row;
        private long recorded;
        private long dealt;

        // The step in hand.
        private long packets;
        private long sent;
        private double clumpsPerPacket;
        private double gapNs;
        private long startNs;
        private double phase;
        private long lastNs;

        Times(Dice dice) {
            this.dice = dice;
        }

        @Override
        public long getAsLong() {
            while (sent == packets) {
                if (row == inflow.rows()) {
                    return Simulation.NEVER;
                }
                beginStep();
                row++;
            }
            return Math.min(lastNs, startNs + (long) ((phase + Math.floor(sent++ * clumpsPerPacket)) * gapNs));
        }

        private void beginStep() {
            long inStep = inflow.get(row, Inflow.PACKETS);
            recorded += inStep;
            packets = Math.round(recorded / recordedInAll * total) - dealt;
            dealt += packets;
            sent = 0;
            double perPacket = clumped ? (double) inflow.get(row, Inflow.CLUMPS) / inStep : 1;
            long clumps = Math.max(1, Math.round(packets * perPacket));
            int step = inflow.step(row);
            clumpsPerPacket = (double) clumps / Math.max(1, packets);
            gapNs = (double) steps.lengthNs(step) / clumps;
            startNs = steps.startNs(step);
            phase = dice.fraction();
            lastNs = steps.endNs(step) - 1;
        }
    }
}
