package dev.irqledger.agent.lifecycle;

import dev.irqledger.agent.options.PartNames;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A path for the trace, proved writable while a message can still reach the user. Until the recorder has written to
 * the file, a lock keeps off other JVMs that were given the same name.
 */
final class TraceFile {
    private final Path path;
    private @Nullable FileOutputStream locked;

    private TraceFile(Path path) {
        this.path = path;
    }

    /** Creates the file empty. A name that another recording has is spared for a numbered sibling. */
    static TraceFile claim(String name, boolean rotated, Consumer<String> warnings) {
        try {
            Path wanted = Path.of(name).toAbsolutePath();
            TraceFile trace = new TraceFile(wanted);
            for (int number = 2; (rotated && PartNames.existAfter(trace.path)) || !trace.take(); number++) {
                trace = new TraceFile(numbered(wanted, number));
            }
            if (!trace.path.equals(wanted)) {
                warnings.accept(wanted + " is taken and is left as it is; recording to " + trace.path);
            }
            return trace;
        } catch (IOException | InvalidPathException e) {
            throw new IllegalArgumentException(
                    "cannot write the trace " + e.getMessage() + "; choose another path with file=PATH", e);
        }
    }

    Path path() {
        return path;
    }

    /** Content keeps others off as well as the lock does, and an open file would keep its disk space if deleted. */
    void unlockOnceWritten() {
        if (locked != null && (hasContent() || Files.notExists(path))) {
            unlock();
        }
    }

    private boolean take() throws IOException {
        // Opening a FIFO would wait for its reader, and closing it would send that reader away.
        if (Files.isWritable(path) && !Files.isRegularFile(path) && !Files.isDirectory(path)) {
            return true;
        } else if (hasContent()) {
            return false;
        }
        locked = new FileOutputStream(path.toFile(), true);
        boolean taken = tryLock(locked) && !hasContent();
        if (!taken) {
            unlock();
        }
        return taken;
    }

    private static boolean tryLock(FileOutputStream file) {
        try {
            return file.getChannel().tryLock() != null;
        } catch (IOException fileSystemHasNoLocks) {
            return true;
        }
    }

    private void unlock() {
        try (FileOutputStream file = locked) {
            locked = null;
        } catch (IOException ignored) {
            // The lock is released even so.
        }
    }

    private boolean hasContent() {
        return Files.isRegularFile(path) && path.toFile().length() > 0;
    }

    private static Path numbered(Path path, int number) {
        String name = String.valueOf(path.getFileName());
        int extension = name.lastIndexOf('.', name.length() - (name.endsWith(".jsonl.gz") ? 4 : 1));
        int end = extension > 0 ? extension : name.length();
        return path.resolveSibling(name.substring(0, end) + "-" + number + name.substring(end));
    }
}
