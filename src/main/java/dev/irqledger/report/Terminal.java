package dev.irqledger.report;

import java.util.regex.Pattern;

/** Prepares text for a terminal. */
public final class Terminal {
    private static final int WIDTH = 100;

    /** Control characters start escape sequences, and format characters can reverse or hide what follows. */
    private static final Pattern ACTIVE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}]");

    private Terminal() {}

    /** One line of a user's text, with each character that a terminal would act on shown as {@code ?}. */
    public static String inert(String text) {
        return ACTIVE.matcher(text).replaceAll("?");
    }

    /** A warning, as a line for standard error. */
    public static String warning(String message) {
        return "irqledger: warning: " + inert(message);
    }

    /** Inert text, cut to at most this many characters. */
    public static String clip(String text, int characters) {
        String inert = inert(text);
        return inert.codePointCount(0, inert.length()) <= characters
                ? inert
                : inert.substring(0, inert.offsetByCodePoints(0, characters));
    }

    /** The same, but ending in three dots if it was cut. */
    public static String abbreviate(String text, int characters) {
        return text.codePointCount(0, text.length()) <= characters ? inert(text) : clip(text, characters - 3) + "...";
    }

    /** Inert text wrapped at word boundaries, ending in a newline. Later lines are indented to the prefix's width. */
    public static String paragraph(String prefix, String text) {
        return paragraph(prefix, text, WIDTH);
    }

    /** The same, for a screen of another width. */
    public static String paragraph(String prefix, String text, int width) {
        StringBuilder wrapped = new StringBuilder(prefix);
        int column = prefix.length();
        for (String word : inert(text).split(" ", -1)) {
            if (column > prefix.length() && column + 1 + word.length() > width) {
                wrapped.append('\n').append(" ".repeat(prefix.length()));
                column = prefix.length();
            } else if (column > prefix.length()) {
                wrapped.append(' ');
                column++;
            }
            wrapped.append(word);
            column += word.length();
        }
        return wrapped.append('\n').toString();
    }
}
