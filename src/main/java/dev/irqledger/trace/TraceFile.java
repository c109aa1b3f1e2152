package dev.irqledger.trace;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DatabindException;
import dev.irqledger.input.BadInputException;
import dev.irqledger.input.Input;
import dev.irqledger.input.Lines;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The records of one file, with its header checked and a torn last line forgiven. */
final class TraceFile {
    private final Input input;
    private final Lines lines;
    private final Header header;

    TraceFile(Input input) {
        this.input = input;
        this.lines = new Lines(input, TraceLimits.LINE_BYTES);
        if (!lines.next()) {
            throw new BadInputException(input.name() + ": the file is empty");
        }
        this.header = readHeader();
    }

    private Header readHeader() {
        checkStamp();
        Header read;
        try {
            read = TraceLine.bind(lines, Header.class);
        } catch (IOException e) {
            throw damaged(e);
        }
        Host host = read.host();
        boolean hostInRange =
                host.tickHz() >= 0 && host.tickHz() <= 100_000 && host.cpus() >= 0 && host.cpus() <= TraceLimits.CPUS;
        if (!hostInRange || read.intervalNs() <= 0) {
            throw new BadInputException(place() + ": the header's tickHz, cpus or intervalNs is out of range");
        }
        return read;
    }

    private void checkStamp() {
        String foreign = input.name() + ": not an irqledger trace: its first line is not a whole trace header";
        TraceLine.Stamp stamp;
        try {
            stamp = TraceLine.bind(lines, TraceLine.Stamp.class);
        } catch (IOException e) {
            if (isStamped(lines)) {
                throw damaged(e);
            }
            boolean reshaped = text(lines).startsWith("[") || text(lines).equals("{");
            throw new BadInputException(foreign + (reshaped ? "; a trace has one JSON object a line" : ""), e);
        }
        if (!Header.FORMAT.equals(stamp.format()) || stamp.version() < 1) {
            throw new BadInputException(foreign);
        }
        if (stamp.version() > Header.VERSION) {
            throw new BadInputException(input.name() + ": trace format " + stamp.version()
                    + " is newer than format " + Header.VERSION + ", which this irqledger reads; use irqledger "
                    + stamp.tool() + " or later");
        }
    }

    /** Whether a first line calls itself a trace's, be it damaged or of a newer format. */
    static boolean isStamped(Lines line) {
        return text(line).startsWith("{") && text(line).contains('"' + Header.FORMAT + '"');
    }

    private static String text(Lines line) {
        return new String(line.buffer(), line.offset(), line.length(), StandardCharsets.ISO_8859_1).strip();
    }

    Header header() {
        return header;
    }

    String place() {
        return lines.place();
    }

    /** The next record of a known type, or null at the end. */
    @Nullable
    Record next(Consumer<String> warnings) {
        while (lines.next()) {
            try {
                Record record = TraceLine.parse(lines);
                if (record != null) {
                    return record instanceof Header ? readHeader() : record;
                }
            } catch (IOException e) {
                BadInputException damage = damaged(e);
                String place = place();
                if (!endsEarly(e) || lines.next()) {
                    throw damage;
                }
                warnings.accept(place + ": the last line is torn; the trace was read up to there");
            }
        }
        return null;
    }

    /** A cut can fall inside a number, a keyword or a character, so any syntax error at the line's end counts. */
    private boolean endsEarly(IOException e) {
        Throwable syntax = e instanceof DatabindException && e.getCause() != null ? e.getCause() : e;
        if (syntax instanceof StreamConstraintsException) {
            return false;
        }
        return lines.buffer()[lines.offset() + lines.length() - 1] != '}'
                || String.valueOf(syntax.getMessage()).startsWith("Unexpected end-of-input");
    }

    private BadInputException damaged(IOException e) {
        String cause = e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage();
        if (e.getCause() instanceof IllegalArgumentException refusal) {
            cause = refusal.getMessage();
        }
        if (String.valueOf(cause).contains("Invalid UTF-8")) {
            cause = "the text is not UTF-8 or UTF-16; save it as UTF-8";
        }
        return new BadInputException(place() + ": damaged record: " + cause, e);
    }
}
