package dev.irqledger.trace;

import dev.irqledger.input.BadInputException;
import dev.irqledger.input.Input;
import dev.irqledger.input.Lines;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Streams one recording to a listener: one file, or the parts of a rotated one, given apart or joined by cat. */
public final class TraceReader {
    private final TraceListener listener;
    private @Nullable Header current;
    private TraceLine.@Nullable End end;
    private long timeNs;

    private TraceReader(TraceListener listener) {
        this.listener = listener;
    }

    /** Reads the parts in their own order, whatever order they are named in. */
    public static void read(List<Path> files, TraceListener listener) {
        ReadAhead.run(ahead -> readParts(files, ahead), listener);
    }

    private static void readParts(List<Path> files, TraceListener listener) {
        TraceReader reader = new TraceReader(listener);
        for (Path file : inOrder(files)) {
            try (Input input = Input.open(file)) {
                reader.readFile(input);
            }
        }
        reader.finish();
    }

    public static void read(Input input, TraceListener listener) {
        TraceReader reader = new TraceReader(listener);
        reader.readFile(input);
        reader.finish();
    }

    /** Whether a file holds a trace, even one that this version cannot read. */
    public static boolean isTrace(Path file) {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (Input input = Input.open(file)) {
            Lines lines = new Lines(input, TraceLimits.LINE_BYTES);
            return lines.next() && TraceFile.isStamped(lines);
        } catch (BadInputException e) {
            return false;
        }
    }

    private static List<Path> inOrder(List<Path> files) {
        if (!files.stream().allMatch(Files::isRegularFile)) {
            return files; // a pipe can be read only once
        }
        return files.stream()
                .map(file -> Map.entry(file, headerOf(file).part()))
                .sorted(Comparator.comparing(Map.Entry::getValue))
                .map(Map.Entry::getKey)
                .toList();
    }

    private static Header headerOf(Path file) {
        try (Input input = Input.open(file)) {
            return new TraceFile(input).header();
        }
    }

    private void readFile(Input input) {
        TraceFile file = new TraceFile(input);
        for (Record record = file.header(); record != null; record = file.next(listener::warning)) {
            if (record instanceof Sample sample) {
                advance(sample, file);
            } else if (record instanceof ThreadInfo thread) {
                listener.thread(thread);
            } else if (record instanceof SocketInfo socket) {
                listener.socket(socket);
            } else if (record instanceof Header header) {
                beginPart(header, file);
            } else if (record instanceof TraceLine.Warning warning) {
                listener.warning(warning.message());
            } else if (record instanceof TraceLine.End last) {
                end = last;
            }
        }
    }

    private void advance(Sample sample, TraceFile file) {
        if (sample.timeNs() - sample.durationNs() < timeNs) {
            throw new BadInputException(
                    file.place() + ": this sample overlaps the one before it; " + "lines were repeated or reordered");
        }
        timeNs = sample.timeNs();
        listener.sample(sample);
    }

    private void beginPart(Header header, TraceFile file) {
        int expected = current == null ? 1 : current.part() + 1;
        if (current == null) {
            listener.header(header);
        } else if (!header.sameRecording(current)) {
            throw new BadInputException(file.place() + ": this is another recording (pid " + header.pid() + ", started "
                    + header.startedAt() + "); give one recording at a time");
        } else if (header.part() < expected) {
            throw new BadInputException(file.place() + ": part " + header.part() + " comes after part " + current.part()
                    + "; give each part once, in order");
        }
        if (header.part() > expected) {
            listener.warning("the recording's parts before part " + header.part() + " are not all here");
        }
        current = header;
        end = null;
    }

    private void finish() {
        if (end == null) {
            listener.warning("the trace has no end: its recorder is still running, was killed or ran out of disk");
        } else if (end.continued()) {
            listener.warning("the recording goes on in a later part, which was not given");
        }
    }
}
