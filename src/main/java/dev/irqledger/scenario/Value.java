package dev.irqledger.scenario;

import dev.irqledger.agent.options.Units;
import dev.irqledger.input.BadInputException;
import dev.irqledger.scheduling.Priority;
import dev.irqledger.sim.Workload;
import dev.irqledger.units.Choices;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/** One value of a scenario, under its key. It is read from the text as written, whatever type YAML would give it. */
record Value(String file, String key, Node node) {
    private static final Pattern NUMBER = Pattern.compile("([0-9]{1,12}(?:\\.[0-9]{1,12})?) ?([kM]?)");
    private static final double MAX_RATE_PPS = 1e9;

    BadInputException error(String problem) {
        return new BadInputException(file + ":" + (node.getStartMark().getLine() + 1) + ": " + problem);
    }

    String text() {
        if (!(node instanceof ScalarNode scalar)) {
            throw error(key + " takes a single value");
        }
        if (scalar.getValue().isBlank()) {
            throw error(key + " has no value");
        }
        return scalar.getValue().strip();
    }

    /** Returns the items of a list. A single value is a list of one. */
    List<Value> items(int most) {
        List<Node> nodes = node instanceof SequenceNode sequence ? sequence.getValue() : List.of(node);
        if (nodes.isEmpty() || nodes.size() > most) {
            throw error(key + " takes from 1 to " + most + " entries, not " + nodes.size());
        }
        return nodes.stream().map(item -> new Value(file, key, item)).toList();
    }

    long whole(long least, long most) {
        String digits = text().replace("_", "");
        if (!digits.matches("-?[0-9]{1,18}") || Long.parseLong(digits) < least || Long.parseLong(digits) > most) {
            throw error(key + " must be a whole number from " + least + " to " + most + ", not '" + text() + "'");
        }
        return Long.parseLong(digits);
    }

    int count(int least, int most) {
        return (int) whole(least, most);
    }

    /** Reads {@code 31100}, {@code 31.1k} or {@code 1.5M}. */
    double number() {
        return number(text(), "a number; write it as 0.5, 5000 or 5k");
    }

    double ratePps() {
        double rate = number(
                text().replaceFirst(" ?(/s|pps)$", ""), "a rate in packets a second; write it as 31100, 31.1k or 1.5M");
        if (rate > MAX_RATE_PPS) {
            throw error(key + " is at most 1000M packets a second");
        }
        return rate;
    }

    private double number(String written, String expected) {
        Matcher form = NUMBER.matcher(written.replace("_", "").replace('K', 'k'));
        if (!form.matches()) {
            throw error(key + ": '" + text() + "' is not " + expected);
        }
        return new BigDecimal(form.group(1))
                .movePointRight(3 * List.of("", "k", "M").indexOf(form.group(2)))
                .doubleValue();
    }

    long timeNs() {
        return timeNs(0);
    }

    long timeNs(long leastNs) {
        String written = text().replaceFirst(" (?=\\D+$)", "").replaceFirst("[µμ]", "u");
        long ns;
        try {
            ns = written.equals("0") ? 0 : Units.parseDuration(written).toNanos();
        } catch (IllegalArgumentException e) {
            throw error(key + ": '" + text() + "' is not a time; write a number and one of ns, us, ms, s, m, h");
        }
        if (ns < leastNs || ns > Workload.MAX_DURATION_NS) {
            String least = leastNs == 0 ? "0" : Units.formatDuration(Duration.ofNanos(leastNs));
            throw error(key + " must be from " + least + " to 24h, not " + text());
        }
        return ns;
    }

    /** Reads {@code 212992}, {@code 208k} or {@code 4 MiB}. */
    long bytes(long most) {
        long bytes = parsed(
                written -> Units.parseSize(written.toLowerCase(Locale.ROOT).replaceFirst(" ?([kmg]?)(i?b)?$", "$1")));
        if (bytes > most) {
            throw error(key + " is at most " + most + " bytes, not " + text());
        }
        return bytes;
    }

    Priority priority() {
        return parsed(Priority::parse);
    }

    <T> T oneOf(String what, List<T> choices) {
        return parsed(written -> Choices.pick(what, written, choices));
    }

    private <T> T parsed(Function<String, T> parser) {
        try {
            return parser.apply(text());
        } catch (IllegalArgumentException e) {
            throw error(key + ": " + e.getMessage());
        }
    }
}
