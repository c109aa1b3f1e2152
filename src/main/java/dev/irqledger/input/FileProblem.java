package dev.irqledger.input;

import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import java.util.zip.ZipException;

/** Puts an I/O failure into a user's words. The JDK's own message is often just the path. */
public final class FileProblem {
    private FileProblem() {}

    public static String describe(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "no such file or folder";
        } else if (e instanceof AccessDeniedException) {
            return "permission denied";
        } else if (e instanceof CharacterCodingException) {
            return "the text is not UTF-8 or UTF-16; save it as UTF-8";
        } else if (e instanceof ZipException) {
            return "the gzip data is damaged (" + e.getMessage() + ")";
        } else if (e instanceof EOFException) {
            return "the file ends too early";
        } else if (e instanceof FileSystemException failure && failure.getReason() != null) {
            return failure.getReason();
        }
        return Objects.requireNonNullElse(e.getMessage(), e.getClass().getSimpleName());
    }
}
