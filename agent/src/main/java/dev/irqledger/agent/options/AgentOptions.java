package dev.irqledger.agent.options;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What follows {@code -javaagent:irqledger-agent.jar=}. {@link #toString} gives text that {@link #parse} reads back.
 *
 * @param file the trace's path; see {@link #expanded}
 * @param prometheus where to serve metrics, or null for nowhere
 * @param maxSizeBytes the size at which a new part of the trace begins, or 0 for one file
 * @param maxTotalBytes the cap on all parts together, or 0 for none
 */
public record AgentOptions(
        String file,
        Duration interval,
        Source source,
        Recorder recorder,
        @Nullable Endpoint prometheus,
        long maxSizeBytes,
        long maxTotalBytes) {

    public static final List<String> NAMES =
            List.of("file", "interval", "source", "recorder", "prometheus", "maxsize", "maxtotal");
    public static final Duration MIN_INTERVAL = Duration.ofMillis(10);
    public static final Duration MAX_INTERVAL = Duration.ofHours(1);
    public static final long MIN_SIZE_BYTES = 4096;
    /** The environment's ways to load an agent, of which a child JVM must inherit none. */
    public static final List<String> JVM_VARIABLES = List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

    public static final AgentOptions DEFAULTS =
            new AgentOptions("irqledger-%p.jsonl", Duration.ofMillis(100), Source.AUTO, Recorder.SPAWN, null, 0, 0);

    /** Where receive time comes from. */
    public enum Source {
        AUTO,
        PROC,
        EBPF
    }

    /** Who starts the recorder: the agent, or nobody until an outside one comes. */
    public enum Recorder {
        SPAWN,
        NONE
    }

    /** Refuses values that are out of range or contradict each other, with a message for the user. */
    public AgentOptions {
        if (file.isEmpty() || file.indexOf('\0') >= 0) {
            throw new IllegalArgumentException("file must be a path, such as file=server.jsonl");
        }
        if (file.equals("-")) {
            throw new IllegalArgumentException("a trace cannot go to standard output; name a file, such as run.jsonl");
        }
        if (interval.compareTo(MIN_INTERVAL) < 0 || interval.compareTo(MAX_INTERVAL) > 0) {
            throw new IllegalArgumentException("interval must be between 10ms and 1h");
        }
        if (maxSizeBytes != 0 && maxSizeBytes < MIN_SIZE_BYTES) {
            throw new IllegalArgumentException("maxsize must be at least 4k");
        }
        if (maxTotalBytes != 0 && (maxSizeBytes == 0 || maxTotalBytes < maxSizeBytes)) {
            throw new IllegalArgumentException(
                    "maxtotal needs a maxsize that is no larger, such as maxsize=64m,maxtotal=1g");
        }
    }

    /**
     * Parses {@code key=value,...}; null and empty text give the defaults. In a value, {@code \,} is a comma and
     * {@code \\} a backslash.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static AgentOptions parse(@Nullable String text) {
        String file = DEFAULTS.file;
        Duration interval = DEFAULTS.interval;
        Source source = DEFAULTS.source;
        Recorder recorder = DEFAULTS.recorder;
        Endpoint prometheus = DEFAULTS.prometheus;
        long maxSize = DEFAULTS.maxSizeBytes;
        long maxTotal = DEFAULTS.maxTotalBytes;
        Set<String> given = new HashSet<>();
        for (String item : split(text == null ? "" : text)) {
            int equals = item.indexOf('=');
            String name = (equals < 0 ? item : item.substring(0, equals)).strip();
            String value = equals < 0 ? "" : item.substring(equals + 1);
            checkItem(name, value, given);
            try {
                switch (name) {
                    case "file" -> file = value;
                    case "interval" -> interval = Units.parseDuration(value);
                    case "source" -> source = choice(value, Source.values());
                    case "recorder" -> recorder = choice(value, Recorder.values());
                    case "prometheus" -> prometheus = value.equals("off") ? null : Endpoint.parse(value);
                    case "maxsize" -> maxSize = Units.parseSize(value);
                    default -> maxTotal = Units.parseSize(value);
                }
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException("option " + name + ": " + e.getMessage(), e);
            }
        }
        return new AgentOptions(file, interval, source, recorder, prometheus, maxSize, maxTotal);
    }

    /** Replaces, in the file, {@code %p} by the pid, {@code %t} by the time in UTC and {@code %%} by a percent sign. */
    public AgentOptions expanded(long pid, Instant start) {
        StringBuilder path = new StringBuilder();
        int at = 0;
        while (at < file.length()) {
            if (file.startsWith("%p", at)) {
                path.append(pid);
            } else if (file.startsWith("%t", at)) {
                String time = start.truncatedTo(ChronoUnit.SECONDS).toString();
                path.append(time.replace("-", "").replace(":", ""));
            } else if (file.startsWith("%%", at)) {
                path.append('%');
            } else {
                path.append(file.charAt(at++));
                continue;
            }
            at += 2;
        }
        return withFile(path.toString());
    }

    public AgentOptions withFile(String path) {
        return new AgentOptions(path, interval, source, recorder, prometheus, maxSizeBytes, maxTotalBytes);
    }

    @Override
    public String toString() {
        return "file=" + escape(file)
                + ",interval=" + Units.formatDuration(interval)
                + ",source=" + word(source)
                + ",recorder=" + word(recorder)
                + (prometheus == null ? "" : ",prometheus=" + escape(prometheus.toString()))
                + (maxSizeBytes == 0 ? "" : ",maxsize=" + Units.formatSize(maxSizeBytes))
                + (maxTotalBytes == 0 ? "" : ",maxtotal=" + Units.formatSize(maxTotalBytes));
    }

    private static void checkItem(String name, String value, Set<String> given) {
        if (!NAMES.contains(name)) {
            throw new IllegalArgumentException(
                    "unknown option '" + name + "'; the options are " + String.join(", ", NAMES));
        }
        if (value.isEmpty()) {
            throw new IllegalArgumentException("option " + name + " has no value; write " + name + "=VALUE");
        }
        if (!given.add(name)) {
            throw new IllegalArgumentException("option " + name + " is given twice; keep one");
        }
    }

    private static List<String> split(String text) {
        List<String> items = new ArrayList<>();
        StringBuilder item = new StringBuilder();
        int at = 0;
        while (at <= text.length()) {
            if (text.startsWith("\\,", at) || text.startsWith("\\\\", at)) {
                item.append(text.charAt(++at));
            } else if (at < text.length() && text.charAt(at) != ',') {
                item.append(text.charAt(at));
            } else if (!item.isEmpty()) {
                items.add(item.toString());
                item.setLength(0);
            }
            at++;
        }
        return items;
    }

    private static String escape(String value) {
        return value.replace("\\", "\\\\").replace(",", "\\,");
    }

    private static <E extends Enum<E>> E choice(String value, E[] choices) {
        List<String> words = new ArrayList<>();
        for (E choice : choices) {
            if (word(choice).equalsIgnoreCase(value.strip())) {
                return choice;
            }
            words.add(word(choice));
        }
        throw new IllegalArgumentException("'" + value + "' is not one of " + String.join(", ", words));
    }

    private static String word(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT);
    }
}
