package dev.irqledger.agent.counters;

import java.io.IOException;

/** The counters cannot be reached, or are truncated or garbage. The message is fit for the user. */
public final class CountersException extends IOException {
    CountersException(String message) {
        super(message);
    }

    CountersException(String message, Throwable cause) {
        super(message, cause);
    }

    public static CountersException damaged(String detail) {
        return new CountersException(
                "the agent's counters are damaged (" + detail + "); restart the application to count datagrams again");
    }
}
