package dev.irqledger.cli;

import java.util.Locale;

/** The forms in which a command can print its result. */
enum Format {
    TEXT,
    JSON,
    CSV,
    HTML;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
