package dev.irqledger.host.proc;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A proc file that is opened at its first read and then kept open. An open file under a task's folder stays tied to
 * that task, so a thread that later gets the same id is never mistaken for it.
 */
final class ProcFile implements AutoCloseable {
    private final Path path;
    private final boolean oneRecord;
    private @Nullable FileChannel channel;
    private boolean opened;

    private ProcFile(Path path, boolean oneRecord) {
        this.path = path;
        this.oneRecord = oneRecord;
    }

    /** A file that the kernel prints in one piece, such as {@code stat}. */
    static ProcFile record(Path path) {
        return new ProcFile(path, true);
    }

    /** A file that the kernel prints about a page of rows at a time, such as {@code interrupts}. */
    static ProcFile rows(Path path) {
        return new ProcFile(path, false);
    }

    /** Returns false, leaving {@code text} empty, if the file is missing or what it describes is gone. */
    boolean readInto(ProcText text) {
        text.clear();
        try {
            if (!opened) {
                opened = true;
                channel = FileChannel.open(path);
            }
            if (channel == null) {
                return false;
            }
            text.load(channel, oneRecord);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    @Override
    public void close() {
        try {
            if (channel != null) {
                channel.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
