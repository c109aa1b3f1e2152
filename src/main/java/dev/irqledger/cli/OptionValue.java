package dev.irqledger.cli;

import dev.irqledger.input.BadInputException;
import java.util.function.Supplier;

/** Reads the value of an option that has a syntax of its own. */
final class OptionValue {
    private OptionValue() {}

    /** Names the option if its value is refused. */
    static <T> T parsed(String option, Supplier<T> parser) {
        try {
            return parser.get();
        } catch (IllegalArgumentException e) {
            throw new BadInputException(option + ": " + e.getMessage(), e);
        }
    }
}
