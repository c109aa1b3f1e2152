package dev.irqledger.host.proc;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** One-off reads of procfs and sysfs, where a file that is missing or forbidden is an ordinary answer. */
public final class SmallFiles {
    private static final int MAX_BYTES = 1 << 16;

    private SmallFiles() {}

    /** The first 64 KiB without the blanks around them, or "" if the file cannot be read. */
    public static String read(Path file) {
        try (InputStream in = new FileInputStream(file.toFile())) {
            return new String(in.readNBytes(MAX_BYTES), StandardCharsets.UTF_8).strip();
        } catch (IOException e) {
            return "";
        }
    }

    /** The number that the file holds, or 0. */
    public static long readNumber(Path file) {
        String text = read(file);
        return text.matches("\\d{1,18}") ? Long.parseLong(text) : 0;
    }

    /** The value of the first {@code key: value} line with this key, or "". */
    public static String field(String text, String key) {
        return text.lines()
                .map(line -> line.split(":", 2))
                .filter(parts -> parts.length == 2 && parts[0].strip().equals(key))
                .map(parts -> parts[1].strip())
                .findFirst()
                .orElse("");
    }

    /** The names in a folder, or none if it cannot be read. */
    public static String[] list(Path folder) {
        String[] names = folder.toFile().list();
        return names == null ? new String[0] : names;
    }
}
