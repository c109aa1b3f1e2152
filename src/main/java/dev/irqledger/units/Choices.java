package dev.irqledger.units;

import java.util.List;
import java.util.stream.Collectors;

/** Finds what a user named among a list of choices. */
public final class Choices {
    private static final int MOST_LISTED = 20;

    private Choices() {}

    /** The choice whose {@code toString} is the name, in any case; if none, an exception that lists them. */
    public static <T> T pick(String what, String name, List<T> choices) {
        return choices.stream()
                .filter(choice -> choice.toString().equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(unknown(what, name, choices)));
    }

    /** {@code unknown policy 'x'; choose from a, b}. */
    public static String unknown(String what, String name, List<?> choices) {
        String listed =
                choices.stream().limit(MOST_LISTED).map(Object::toString).collect(Collectors.joining(", "));
        String more = choices.size() > MOST_LISTED ? " and " + (choices.size() - MOST_LISTED) + " more" : "";
        return "unknown " + what + " '" + name + "'; "
                + (choices.isEmpty() ? "there is none" : "choose from " + listed + more);
    }
}
