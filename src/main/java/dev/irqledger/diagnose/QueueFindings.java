package dev.irqledger.diagnose;

import static dev.irqledger.units.Figures.count;
import static dev.irqledger.units.Figures.decimal;
import static dev.irqledger.units.Figures.duration;
import static dev.irqledger.units.Figures.percent;

import dev.irqledger.diagnose.Backlog.Cause;
import dev.irqledger.diagnose.Finding.Impact;
import dev.irqledger.diagnose.Finding.Kind;
import dev.irqledger.diagnose.Finding.Severity;
import dev.irqledger.ledger.SocketLine;
import dev.irqledger.trace.Header;
import dev.irqledger.trace.Host;
import dev.irqledger.trace.SocketInfo;
import dev.irqledger.trace.Source;
import dev.irqledger.trace.ThreadInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Puts one socket's backlogs into words. */
final class QueueFindings {
    /** A cause of fewer of a socket's drops than this would only distract from the others. */
    private static final double LEAST_SHARE_OF_DROPS = 0.05;

    private static final long ROUND_BYTES = 64 * 1024;

    /** Linux doubles the request in an int. */
    private static final long LARGEST_REQUEST_BYTES = Integer.MAX_VALUE / 2;

    private final QueueHistory history;
    private final SocketInfo socket;
    private final Host host;

    /** Without a hook or eBPF, only the drops and the queue are known. */
    private final boolean ratesKnown;

    private final boolean pausesSeen;
    private final boolean mostlyOtherErrors;

    /**
     * Reads the history as it stands.
     *
     * @param mostlyOtherErrors whether most of the namespace's UDP errors were not counted as a full buffer
     */
    QueueFindings(QueueHistory history, Header header, boolean pausesSeen, boolean mostlyOtherErrors) {
        this.history = history;
        this.socket = history.socket().info();
        this.host = header.host();
        this.ratesKnown = socket.hooked() || header.source() == Source.EBPF;
        this.pausesSeen = pausesSeen;
        this.mostlyOtherErrors = mostlyOtherErrors;
    }

    List<Finding> all() {
        Map<Cause, Backlog> backlogs = history.backlogs();
        long dropped = backlogs.values().stream().mapToLong(sum -> sum.dropped).sum();
        List<Finding> findings = new ArrayList<>();
        backlogs.forEach((cause, sum) -> {
            // A burst that the buffer held is what buffers are for.
            if (sum.dropped >= LEAST_SHARE_OF_DROPS * dropped && (sum.dropped > 0 || cause != Cause.BRIEF)) {
                Evidence evidence = switch (cause) {
                    case OVERLOAD -> slowReader(sum);
                    case BRIEF -> burst(sum);
                    case PAUSE -> paused(sum);
                    case CPU_WAIT -> starved(sum);
                };
                findings.add(evidence.finding(
                        Severity.ofLoss(sum.dropped, history.arrived()), new Impact(sum.dropped, sum.standingNs)));
            }
        });
        return findings;
    }

    private Evidence slowReader(Backlog sum) {
        boolean stopped = sum.unread();
        Evidence evidence = begin(
                Kind.SLOW_READER,
                sum,
                "because " + reader(sum) + (stopped ? " was not reading it" : " cannot keep up"));
        if (!ratesKnown) {
            evidence.say("The queue stayed long for " + duration(sum.standingNs) + "; its reads were not seen.");
        } else {
            boolean steady = sum.overloadNs >= Backlog.MEASURABLE_NS && !stopped;
            long drainPps = steady ? perSecond(sum.overloadRead, sum.overloadNs) : perSecond(sum.read, sum.durationNs);
            long arrivalPps = perSecond(sum.fillingArrived, sum.fillingNs);
            evidence.say("For " + duration(sum.fillingNs) + ", " + count(arrivalPps)
                            + " datagrams a second arrived and " + count(drainPps) + " were read.")
                    .figure("arrivalPps", arrivalPps)
                    .figure("drainPps", drainPps);
        }
        evidence.advise("A larger buffer cannot help: it would fill too, and add delay.");
        if (stopped) {
            return suspectUnseenPauses(
                    evidence.advise("Take a thread dump (jcmd PID Thread.print) to see what holds the "
                            + "reader up. If nothing is meant to read this socket, close it."));
        }
        boolean blocks = sum.read > 0 && sum.cpuNs + sum.waitNs + sum.pauseNs < sum.overloadNs / 2;
        if (sum.readers != null && sum.read > 0) {
            long costNs = (long) ((double) sum.cpuNs * sum.readers.count() / sum.read);
            evidence.say("Each datagram took " + duration(costNs) + " of CPU"
                            + (blocks ? ", and the reader was mostly blocked." : "."))
                    .figure("cpuPerDatagramNs", costNs);
        }
        return evidence.advise((blocks && sum.readers != null
                        ? "Move the blocking calls out of the read loop"
                        : "Do less for each datagram in the reading thread")
                + ", or spread the traffic over more readers, each with an SO_REUSEPORT socket.");
    }

    private Evidence burst(Backlog sum) {
        boolean away = sum.unread();
        String bursts = sum.times == 1 ? "a burst" : count(sum.times) + " bursts";
        Evidence evidence = begin(
                Kind.BURST_OVERFLOW,
                sum,
                away
                        ? "that piled up while " + reader(sum) + " was busy elsewhere"
                        : "in " + bursts + " too large for its buffer");
        if (sum.worstNs > 0 && ratesKnown) {
            String peak = away
                    ? "it left a long queue unread for " + duration(sum.standingNs) + " while "
                            + count(sum.fillingArrived) + " came"
                    : count(sum.worstArrived) + " came in one interval of " + duration(sum.worstNs);
            evidence.say("The reader keeps up on average, but " + peak + ".")
                    .figure("burstDatagrams", sum.worstArrived);
        }
        evidence.say("The buffer of " + count(history.bufferBytes()) + " bytes holds about "
                + count(history.bufferBytes() / history.socket().bufferBytesPerDatagram()) + " datagrams.");
        if (mostlyOtherErrors) {
            evidence.advise(
                    "First check 'nstat -asz | grep Udp': most UDP errors here were not counted as a full buffer, which "
                            + "points to bad checksums or to net.ipv4.udp_mem. Otherwise:");
        }
        adviseBuffer(evidence, sum, away ? "them all" : "the worst burst");
        return away
                ? suspectUnseenPauses(evidence.advise("Or move the reader's other work to another thread."))
                : evidence;
    }

    private Evidence paused(Backlog sum) {
        Evidence evidence = begin(Kind.READER_PAUSED, sum, "while the JVM was paused")
                .say("Garbage collection and other safepoints stopped " + reader(sum) + " for " + duration(sum.pauseNs)
                        + " while the queue built up" + arrivals(sum) + ".")
                .figure("pauseNs", sum.pauseNs)
                .advise("Shorten the pauses: -Xlog:safepoint names each one, and a concurrent collector (-XX:+UseZGC) "
                        + "avoids most.");
        return sum.dropped == 0
                ? evidence
                : adviseBuffer(evidence.advise("Or ride them out with a larger buffer."), sum, "the worst pause");
    }

    private Evidence starved(Backlog sum) {
        Evidence evidence = begin(Kind.READER_STARVED, sum, "while " + reader(sum) + " waited for a CPU")
                .say("While the queue built up" + arrivals(sum) + ", the reader waited for " + duration(sum.waitNs)
                        + " and ran for " + duration(sum.cpuNs) + ".")
                .figure("waitNs", sum.waitNs)
                .figure("cpuNs", sum.cpuNs);
        Readers readers = sum.readers;
        if (readers != null) {
            ThreadInfo rival = readers.rival();
            int tid = readers.first().tid();
            evidence.say("It has " + priority(readers.first()) + " and was on CPU " + readers.cpu()
                            + (rival == null
                                    ? ". No single thread of this process explains the wait: look at other processes."
                                    : ", where " + rival.name() + " ran with " + priority(rival) + "."))
                    .figure("cpu", readers.cpu())
                    .figure("advisedPriority", priorityAbove(rival))
                    .advise("Give the reader a CPU with less to do (taskset -p -c CPUS " + tid
                            + "), or a priority above its rivals' (chrt -f -p " + priorityAbove(rival) + " " + tid
                            + ").");
        }
        return evidence.advise(
                "In a container, look for nr_throttled in cpu.stat, and raise the CPU limit if it grows.");
    }

    private static int priorityAbove(@Nullable ThreadInfo rival) {
        return rival == null ? 1 : Math.min(99, rival.priority() + 1);
    }

    private Evidence begin(Kind kind, Backlog sum, String why) {
        String name = "Socket " + SocketLine.endpoint(socket.localAddress(), socket.localPort());
        String harm = sum.dropped > 0
                ? " dropped " + count(sum.dropped) + (sum.dropped == 1 ? " datagram " : " datagrams ")
                : " fell " + count(sum.peakQueued) + " datagrams behind ";
        Evidence evidence = new Evidence(kind, name + harm + why + ".")
                .figure("localPort", socket.localPort())
                .figure("inode", socket.inode())
                .figure("dropped", sum.dropped)
                .figure("worstAtNs", sum.worstAtNs);
        if (sum.readers != null) {
            evidence.figure("tid", sum.readers.first().tid());
        }
        if (sum.dropped == 0) {
            return evidence.say("None was lost, but the queue stayed long for " + duration(sum.standingNs) + ".");
        }
        String share = ratesKnown
                ? "That is " + percent((double) sum.dropped, (double) Math.max(sum.dropped, history.arrived()))
                        + " of its traffic"
                : "The share of its traffic is unknown";
        boolean timed = sum.dropped > sum.droppedEarly;
        evidence.say(share
                + (timed ? "; the worst came " + decimal(sum.worstAtNs / 1e9, 1) + " s into the recording." : "."));
        return sum.droppedEarly == 0
                ? evidence
                : evidence.say("For the " + count(sum.droppedEarly)
                        + " dropped before the first sample, the cause is a guess.");
    }

    private String arrivals(Backlog sum) {
        return ratesKnown ? " at " + count(perSecond(sum.fillingArrived, sum.fillingNs)) + " datagrams a second" : "";
    }

    private Evidence adviseBuffer(Evidence evidence, Backlog sum, String what) {
        long footprint = history.socket().bufferBytesPerDatagram();
        long excess = sum.dropped > sum.droppedEarly ? sum.peakExcess : sum.droppedEarly;
        // Up to a quarter of a buffer is memory that has been read and not yet given back.
        double neededBytes = (history.bufferBytes() + (double) excess * footprint) * 4 / 3;
        long request = (long) Math.ceil(Math.min(neededBytes / 2, 1e18) / ROUND_BYTES) * ROUND_BYTES;
        evidence.figure("bufferBytes", history.bufferBytes()).figure("neededRcvbufBytes", request);
        if (request > LARGEST_REQUEST_BYTES) {
            return evidence.advise("No buffer that Linux grants would have held " + what + ": pace the senders.");
        }
        evidence.advise("Set SO_RCVBUF to " + request + ", which Linux doubles; at an estimated " + count(footprint)
                + " bytes a datagram, that would have held " + what + ".");
        return request <= host.rmemMax()
                ? evidence
                : evidence.advise("First run 'sysctl -w net.core.rmem_max=" + request + "', or Linux will cap it.");
    }

    private Evidence suspectUnseenPauses(Evidence evidence) {
        return pausesSeen
                ? evidence
                : evidence.say("No JVM pause was recorded; if the JVM runs with -XX:-UsePerfData or "
                        + "-XX:+PerfDisableSharedMem, pauses cannot be seen.");
    }

    private static String reader(Backlog sum) {
        return sum.readers == null ? "the application" : sum.readers.names();
    }

    private static String priority(ThreadInfo thread) {
        return switch (thread.policy()) {
            case "normal", "batch" -> "nice " + thread.nice();
            case "fifo", "rr" -> "real-time priority " + thread.priority();
            default -> "the " + thread.policy() + " policy";
        };
    }

    private static long perSecond(long datagrams, long ns) {
        return ns == 0 ? 0 : Math.round(datagrams * 1e9 / ns);
    }
}
