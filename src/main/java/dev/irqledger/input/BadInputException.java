package dev.irqledger.input;

/** Something the user gave cannot be used. The message names the place, the cause and the remedy; the exit code is 2. */
public final class BadInputException extends RuntimeException {
    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
