package dev.irqledger.html;

import dev.irqledger.ledger.Interval;
import dev.irqledger.ledger.Payment;
import dev.irqledger.trace.CpuSample;
import dev.irqledger.trace.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A recording over time, in bounded memory. Each time that it is full, neighbouring steps are joined in pairs. A step
 * keeps its highest interval as well as its mean, so one burst in a day still shows at its true height.
 */
public final class History implements Consumer<Interval> {
    static final int MOST_STEPS = 16_384;

    private static final int MEASURES = Measure.values().length;

    private final List<Step> steps = new ArrayList<>();
    private int intervalsPerStep = 1;
    private boolean buffersKnown = true;

    enum Measure {
        ARRIVED_PPS,
        READ_PPS,
        DROPPED_PPS,
        DROPPED_EARLIER_PPS,
        QUEUE_KIB,
        QUEUE_PERCENT,
        PAUSE_MS,
        WORK_PERCENT,
        PAID_PERCENT
    }

    /** Consecutive intervals. */
    @SuppressWarnings("EnumOrdinal") // plain arrays: this runs for every measure of every interval
    static final class Step {
        private final long startNs;
        private final double[] peaks = new double[MEASURES];
        private final double[] integrals = new double[MEASURES];
        private long endNs;
        private long recordedNs;
        private int intervals;

        private Step(long startNs) {
            this.startNs = startNs;
        }

        long startNs() {
            return startNs;
        }

        long endNs() {
            return endNs;
        }

        double peak(Measure measure) {
            return peaks[measure.ordinal()];
        }

        double mean(Measure measure) {
            return integrals[measure.ordinal()] / recordedNs;
        }

        private void observe(Measure measure, double value, long durationNs) {
            raise(measure, value);
            integrals[measure.ordinal()] += value * durationNs;
        }

        private void raise(Measure measure, double value) {
            peaks[measure.ordinal()] = Math.max(peak(measure), value);
        }

        private Step absorb(Step next) {
            for (int i = 0; i < MEASURES; i++) {
                peaks[i] = Math.max(peaks[i], next.peaks[i]);
                integrals[i] += next.integrals[i];
            }
            endNs = next.endNs;
            recordedNs += next.recordedNs;
            intervals += next.intervals;
            return this;
        }
    }

    @Override
    public void accept(Interval interval) {
        Sample sample = interval.sample();
        if (sample.durationNs() == 0) {
            return; // what the agent counted before the recorder was up has no place in time
        }
        Step step = stepFor(sample);
        step.endNs = sample.timeNs();
        step.recordedNs += sample.durationNs();
        step.intervals++;
        observeSockets(step, interval);
        observeHost(step, interval);
        drawPause(sample);
    }

    private Step stepFor(Sample sample) {
        if (steps.isEmpty() || steps.get(steps.size() - 1).intervals == intervalsPerStep) {
            if (steps.size() == MOST_STEPS) {
                halve();
            }
            steps.add(new Step(sample.timeNs() - sample.durationNs()));
        }
        return steps.get(steps.size() - 1);
    }

    private void halve() {
        for (int i = 0; i < MOST_STEPS / 2; i++) {
            steps.set(i, steps.get(2 * i).absorb(steps.get(2 * i + 1)));
        }
        steps.subList(MOST_STEPS / 2, MOST_STEPS).clear();
        intervalsPerStep *= 2;
    }

    private void observeSockets(Step step, Interval interval) {
        long durationNs = interval.sample().durationNs();
        double arrived = 0;
        double read = 0;
        double dropped = 0;
        for (Interval.SocketActivity activity : interval.sockets()) {
            arrived += (double) activity.arrived();
            read += (double) activity.read();
            dropped += (double) activity.dropped();
            long bufferBytes = activity.socket().info().bufferBytes();
            step.raise(Measure.QUEUE_KIB, activity.queuedBytes() / 1024.0);
            if (bufferBytes > 0) {
                step.raise(Measure.QUEUE_PERCENT, 100.0 * activity.queuedBytes() / bufferBytes);
            } else if (activity.queuedBytes() > 0) {
                buffersKnown = false;
            }
        }
        step.observe(Measure.ARRIVED_PPS, 1e9 * arrived / durationNs, durationNs);
        step.observe(Measure.READ_PPS, 1e9 * read / durationNs, durationNs);
        step.observe(Measure.DROPPED_PPS, 1e9 * dropped / durationNs, durationNs);
    }

    private static void observeHost(Step step, Interval interval) {
        Sample sample = interval.sample();
        long durationNs = sample.durationNs();
        double droppedEarlier = (double) (sample.net().nicDrops() + sample.net().ipDrops());
        for (CpuSample cpu : sample.cpus()) {
            droppedEarlier += (double) cpu.backlogDrops();
        }
        double workNs = 0;
        double paidNs = 0;
        for (Payment payment : interval.payments()) {
            double ns = (double) payment.cost().totalNs();
            workNs += ns;
            paidNs += payment.payer() > 0 ? ns : 0;
        }
        step.observe(Measure.DROPPED_EARLIER_PPS, 1e9 * droppedEarlier / durationNs, durationNs);
        step.observe(Measure.WORK_PERCENT, 100 * workNs / durationNs, durationNs);
        step.observe(Measure.PAID_PERCENT, 100 * paidNs / durationNs, durationNs);
    }

    /** The JVM counts a pause when it ends. Drawn back to its start, it lines up with the drops that it caused. */
    private void drawPause(Sample sample) {
        long startNs = sample.timeNs() - sample.pauseNs();
        for (int i = steps.size() - 1; i >= 0 && steps.get(i).endNs > startNs; i--) {
            steps.get(i).raise(Measure.PAUSE_MS, sample.pauseNs() / 1e6);
        }
    }

    List<Step> steps() {
        return steps;
    }

    int intervalsPerStep() {
        return intervalsPerStep;
    }

    /** Whether every socket that had a queue also had a known buffer size. */
    boolean buffersKnown() {
        return buffersKnown;
    }
}
