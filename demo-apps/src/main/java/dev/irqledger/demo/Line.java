package dev.irqledger.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** One line of a demo app's output: {@code kind key=value ...}. Values are URL-encoded, as names may hold anything. */
public final class Line {
    private final String kind;
    private final Map<String, String> fields = new LinkedHashMap<>();

    public Line(String kind) {
        this.kind = kind;
    }

    /** Reads a line back; empty for other text, such as the JVM's own messages. */
    public static Optional<Line> parse(String text) {
        String[] words = text.split(" ", -1);
        Line line = new Line(words[0]);
        for (int i = 1; i < words.length; i++) {
            int equals = words[i].indexOf('=');
            if (equals < 1) {
                return Optional.empty();
            }
            try {
                line.with(words[i].substring(0, equals), URLDecoder.decode(words[i].substring(equals + 1), UTF_8));
            } catch (IllegalArgumentException badEscape) {
                return Optional.empty();
            }
        }
        return line.fields.isEmpty() ? Optional.empty() : Optional.of(line);
    }

    public Line with(String key, Object value) {
        fields.put(key, value.toString());
        return this;
    }

    public String kind() {
        return kind;
    }

    public String text(String key) {
        String value = fields.get(key);
        if (value == null) {
            throw new IllegalArgumentException("no " + key + " in the line: " + this);
        }
        return value;
    }

    public long number(String key) {
        return Long.parseLong(text(key));
    }

    public int integer(String key) {
        return Integer.parseInt(text(key));
    }

    void print() {
        System.out.println(this);
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(kind);
        fields.forEach(
                (key, value) -> text.append(' ').append(key).append('=').append(URLEncoder.encode(value, UTF_8)));
        return text.toString();
    }
}
