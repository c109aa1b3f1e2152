package dev.irqledger.demo;

import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The {@code --key value} pairs of a command line or of a command. A wrong one is an IllegalArgumentException. */
final class Options {
    private final Map<String, String> given = new LinkedHashMap<>();
    private final Set<String> known = new TreeSet<>();

    Options(List<String> words) {
        for (int i = 0; i < words.size(); i += 2) {
            if (!words.get(i).startsWith("--") || i + 1 == words.size()) {
                throw new IllegalArgumentException("expected --key value, found " + words.get(i));
            }
            given.put(words.get(i).substring(2), words.get(i + 1));
        }
    }

    String text(String key, String fallback) {
        known.add(key);
        return given.getOrDefault(key, fallback);
    }

    List<String> list(String key, String fallback) {
        String text = text(key, fallback);
        return text.isEmpty() ? List.of() : List.of(text.split(",", -1));
    }

    String choice(String key, String... choices) {
        String value = text(key, choices[0]);
        if (!List.of(choices).contains(value)) {
            throw new IllegalArgumentException("--" + key + " is one of " + List.of(choices) + ", not " + value);
        }
        return value;
    }

    boolean flag(String key) {
        return choice(key, "false", "true").equals("true");
    }

    double decimal(String key, double fallback, long min, long max) {
        return within(key, text(key, Double.toString(fallback)), min, max);
    }

    int integer(String key, int fallback, int min, int max) {
        return (int) decimal(key, fallback, min, max);
    }

    int[] integers(String key, int min, int max) {
        return list(key, "").stream()
                .mapToInt(text -> (int) within(key, text, min, max))
                .toArray();
    }

    /** The demo apps stay on loopback, unless they are told that the network around them is a private one. */
    InetAddress address(String key) {
        boolean privateNetwork = flag("private-network");
        String text = text(key, "127.0.0.1");
        // A name would be looked up, which is itself traffic that leaves the host.
        if (!text.matches("((25[0-5]|2[0-4]\\d|1?\\d?\\d)(\\.(?=\\d)|$)){4}|[0-9a-fA-F]*:[0-9a-fA-F:.]*")) {
            throw new IllegalArgumentException("--" + key + " takes an IP address, not " + text);
        }
        try {
            InetAddress address = InetAddress.getByName(text.contains(":") ? "[" + text + "]" : text);
            if (!address.isLoopbackAddress() && !privateNetwork) {
                throw new IllegalArgumentException("--" + key + " " + text
                        + " is not loopback; inside a network namespace of your own, add --private-network true");
            }
            return address;
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("--" + key + " takes an IP address, not " + text, e);
        }
    }

    /** Call this once every option has been read. */
    void refuseUnknown() {
        for (String key : given.keySet()) {
            if (!known.contains(key)) {
                throw new IllegalArgumentException("unknown option --" + key + "; the options are " + known);
            }
        }
    }

    private static double within(String key, String text, long min, long max) {
        String rule = "--" + key + " takes a number from " + min + " to " + max + ", not " + text;
        try {
            double value = new BigDecimal(text).doubleValue();
            if (value < min || value > max) {
                throw new IllegalArgumentException(rule);
            }
            return value;
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(rule, e);
        }
    }
}
