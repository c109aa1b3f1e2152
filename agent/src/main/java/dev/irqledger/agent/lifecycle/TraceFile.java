package dev.irqledger.agent.lifecycle;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.function.Consumer;

/** Chooses the trace's path and proves that it can be written, while a message can still reach the user. */
final class TraceFile {
    private TraceFile() {}

    /** Replaces {@code %p} by the pid, {@code %t} by the time in UTC and {@code %%} by a percent sign. */
    static String expand(String pattern, long pid, Instant start) {
        StringBuilder path = new StringBuilder();
        int at = 0;
        while (at < pattern.length()) {
            if (pattern.startsWith("%p", at)) {
                path.append(pid);
            } else if (pattern.startsWith("%t", at)) {
                String time = start.truncatedTo(ChronoUnit.SECONDS).toString();
                path.append(time.replace("-", "").replace(":", ""));
            } else if (pattern.startsWith("%%", at)) {
                path.append('%');
            } else {
                path.append(pattern.charAt(at++));
                continue;
            }
            at += 2;
        }
        return path.toString();
    }

    /** Creates the file empty and returns its absolute path; one that has content is spared for a numbered sibling. */
    static Path create(String name, Consumer<String> warnings) {
        try {
            Path wanted = Path.of(name).toAbsolutePath();
            Path path = wanted;
            for (int number = 2; Files.isRegularFile(path) && Files.size(path) > 0; number++) {
                path = numbered(wanted, number);
            }
            // Opening a FIFO would wait for its reader, and closing it would send that reader away.
            boolean special = Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path);
            if (!special || !Files.isWritable(path)) {
                new FileOutputStream(path.toFile(), true).close();
            }
            if (!path.equals(wanted)) {
                warnings.accept(wanted + " exists and is kept; recording to " + path);
            }
            return path;
        } catch (IOException | InvalidPathException e) {
            throw new IllegalArgumentException(
                    "cannot write the trace " + e.getMessage() + "; choose another path with file=PATH", e);
        }
    }

    private static Path numbered(Path path, int number) {
        String name = String.valueOf(path.getFileName());
        int extension = name.lastIndexOf('.', name.length() - (name.endsWith(".jsonl.gz") ? 4 : 1));
        int end = extension > 0 ? extension : name.length();
        return path.resolveSibling(name.substring(0, end) + "-" + number + name.substring(end));
    }
}
