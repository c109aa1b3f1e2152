package dev.irqledger.diagnose;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One thing that is wrong. Its sentences may hold thread names, which are users' text.
 *
 * @param title what happened, in one sentence
 * @param figures the evidence's numbers, for programs
 * @param prediction what a replay says of the remedy, where one can test it
 */
public record Finding(
        Kind id,
        Severity severity,
        Impact impact,
        String title,
        String evidence,
        Map<String, Long> figures,
        String advice,
        @Nullable Prediction prediction) {

    static final Comparator<Finding> WORST_FIRST = Comparator.comparing(Finding::severity)
            .thenComparingLong(finding -> -finding.impact.lostDatagrams)
            .thenComparingLong(finding -> -finding.impact.lostNs)
            .thenComparing(Finding::id)
            .thenComparing(Finding::title);

    Finding with(Prediction predicted) {
        return new Finding(id, severity, impact, title, evidence, figures, advice, predicted);
    }

    /** The conditions that are looked for. */
    public enum Kind {
        MISCHARGED_THREAD,
        SLOW_READER,
        BURST_OVERFLOW,
        READER_PAUSED,
        READER_STARVED,
        BUFFER_CLAMPED,
        LOST_BEFORE_SOCKET,
        IRQ_CONCENTRATION,
        REUSEPORT_SKEW,
        POSSIBLE_TRUNCATION;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** How much a finding matters. */
    public enum Severity {
        /** One datagram in a thousand was lost, or a tenth of a thread's time and 100 ms. */
        CRITICAL,
        /** Less was lost, or datagrams were late. */
        WARNING,
        /** A risk that did no harm that could be measured. */
        NOTE;

        static Severity ofLoss(long lost, long of) {
            return lost > 0 && lost >= of / 1000.0 ? CRITICAL : WARNING;
        }

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The harm, which orders findings of one severity: lost datagrams first, then time taken or spent waiting. */
    public record Impact(long lostDatagrams, long lostNs) {
        static final Impact NONE = new Impact(0, 0);
    }

    /**
     * The worst stretch of the recording in the simulated kernel, as it was and with the remedy.
     *
     * @param measure what {@code before} and {@code after} count
     */
    public record Prediction(String text, String measure, long before, long after) {}
}
