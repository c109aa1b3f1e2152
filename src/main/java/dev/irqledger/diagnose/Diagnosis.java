package dev.irqledger.diagnose;

import static dev.irqledger.units.Figures.count;
import static dev.irqledger.units.Figures.duration;

import dev.irqledger.ledger.Interval;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.SocketLine;
import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.TraceReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * All that a report says: the ledger, the findings and the verdict.
 *
 * @param findings the worst first
 * @param omitted how many lesser findings, of kinds that are listed, were left out
 */
public record Diagnosis(Ledger ledger, List<Finding> findings, long omitted) {

    /**
     * Reads a trace once, so it may be standard input.
     *
     * @param calibration one to use in place of the trace's own
     * @param observer is shown each interval
     */
    public static Diagnosis of(List<Path> traces, @Nullable Calibration calibration, Consumer<Interval> observer) {
        Diagnostician diagnostician = new Diagnostician(calibration, observer);
        TraceReader.read(traces, diagnostician);
        return diagnostician.diagnosis();
    }

    /** Whether datagrams were seen to be read, and nothing was found. A silent recording shows nothing either way. */
    public boolean healthy() {
        return findings.isEmpty() && received() > 0;
    }

    /** The answer, in a sentence or two. */
    public String verdict() {
        if (healthy()) {
            return "Healthy: " + count(received()) + " datagrams received in " + duration(ledger.durationNs())
                    + ", none dropped, and no thread paid much for another's packets.";
        } else if (findings.isEmpty()) {
            boolean blind = ledger.sockets().stream().anyMatch(socket -> socket.received() == null);
            return blind
                    ? "No socket dropped a datagram, but reads were not seen: load the agent to learn more."
                    : "Nothing to judge: no datagram was read in " + duration(ledger.durationNs()) + ".";
        }
        Finding worst = findings.get(0);
        long others = findings.size() - 1 + omitted;
        return (worst.severity() == Finding.Severity.NOTE ? "No harm was measured, but there is a risk. " : "")
                + worst.title()
                + (others == 0
                        ? ""
                        : others == 1
                                ? " There is 1 more finding."
                                : " There are " + count(others) + " more findings.");
    }

    private long received() {
        return ledger.sockets().stream()
                .map(SocketLine::received)
                .filter(Objects::nonNull)
                .mapToLong(Long::longValue)
                .sum();
    }
}
