package dev.irqledger.probe;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/**
 * One thing that {@code doctor} looked at.
 *
 * @param remedy empty if none is needed
 */
public record Check(String id, Status status, String found, String remedy) {
    /** What follows for the user. */
    public enum Status {
        OK,
        /** Recording works, with less. */
        LIMITED,
        /** Nothing can be recorded. */
        BROKEN;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static Check ok(String id, String found) {
        return new Check(id, Status.OK, found, "");
    }

    static Check limited(String id, String found, String remedy) {
        return new Check(id, Status.LIMITED, found, remedy);
    }

    /** From a message in the usual form: the cause, a semicolon and the remedy. */
    static Check limited(String id, String message) {
        String[] parts = message.split("; ", 2);
        return limited(id, parts[0], parts.length > 1 ? parts[1] : "");
    }
}
