package dev.irqledger.agent.options;

import java.util.Optional;

/**
 * What {@code irqledger attach} passes in place of options. The hooks stay while anyone holds them.
 *
 * @param token tells this holder from others
 * @param holderPid the holder as the target JVM sees it, so that its death counts as a release; 0 if it cannot
 */
public record AttachRequest(boolean hold, long token, long holderPid) {
    private static final String HOLD = "hold:";
    private static final String RELEASE = "release:";

    /** Empty if the text is not a request, and so is meant as options. */
    public static Optional<AttachRequest> parse(String text) {
        if (!text.startsWith(HOLD) && !text.startsWith(RELEASE)) {
            return Optional.empty();
        }
        String[] fields = text.split(":", -1);
        if (fields.length != 3) {
            return Optional.empty();
        }
        return Optional.of(
                new AttachRequest(text.startsWith(HOLD), Long.parseLong(fields[1]), Long.parseLong(fields[2])));
    }

    @Override
    public String toString() {
        return (hold ? HOLD : RELEASE) + token + ":" + holderPid;
    }
}
