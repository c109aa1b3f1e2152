package dev.irqledger.trace;

import org.jspecify.annotations.Nullable;

/**
 * The first line of every trace file.
 *
 * @param tool the version of irqledger that wrote it
 * @param startedAt the wall-clock start, ISO 8601; every other time counts from here on the monotonic clock
 * @param part 1, 2, 3... in a rotated recording
 * @param process the target's command name; never its arguments, which may hold secrets
 * @param agent whether the agent ran in the target; without it, no thread's reads are known
 * @param fallback why {@code source=auto} settled for {@code proc}
 */
public record Header(
        String tool,
        String startedAt,
        int part,
        long pid,
        String process,
        boolean agent,
        Source source,
        @Nullable String fallback,
        long intervalNs,
        Host host,
        @Nullable Calibration calibration) {

    /** The value of {@code format}, which tells a trace from other JSON. */
    public static final String FORMAT = "irqledger-trace";

    /** The format version written, and the newest read. */
    public static final int VERSION = 1;

    public Header {
        // A text that a trace leaves out reads as empty.
        fallback = "".equals(fallback) ? null : fallback;
    }

    Header withPart(int number) {
        return new Header(
                tool, startedAt, number, pid, process, agent, source, fallback, intervalNs, host, calibration);
    }

    boolean sameRecording(Header other) {
        return pid == other.pid
                && startedAt.equals(other.startedAt)
                && host.name().equals(other.host.name());
    }
}
