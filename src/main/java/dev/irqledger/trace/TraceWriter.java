package dev.irqledger.trace;

import dev.irqledger.agent.options.PartNames;
import dev.irqledger.input.BadInputException;
import dev.irqledger.input.FileProblem;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes a recording, flushing after each sample, and rotates it so that every part can be read alone. */
public final class TraceWriter implements TraceListener, Closeable {
    private final Path firstFile;
    private final Rotation rotation;
    private final Map<Integer, ThreadInfo> threads = new HashMap<>();
    private final Map<Long, SocketInfo> sockets = new HashMap<>();
    private final Deque<ClosedPart> closedParts = new ArrayDeque<>();
    private final Set<String> warnings = new HashSet<>();
    private final Print line = new Print();
    private PartFile file;
    private @Nullable Header header;
    private long closedBytes;

    private record ClosedPart(Path path, long bytes) {}

    private interface Step {
        void run() throws IOException;
    }

    /** Opens the first file. A later failure to write is an {@link UncheckedIOException} with a user's message. */
    public TraceWriter(Path path, Rotation rotation) {
        this.firstFile = path;
        this.rotation = rotation;
        try {
            this.file = PartFile.first(path);
        } catch (IOException e) {
            throw new BadInputException(cannotWrite(path, e), e);
        }
    }

    @Override
    public void header(Header first) {
        header = first;
        attempt(() -> {
            file.write(TraceLine.of(first));
            file.flush();
        });
    }

    @Override
    public void thread(ThreadInfo thread) {
        threads.put(thread.tid(), thread);
        attempt(() -> file.write(TraceLine.of(thread)));
    }

    @Override
    public void socket(SocketInfo socket) {
        sockets.put(socket.inode(), socket);
        attempt(() -> file.write(TraceLine.of(socket)));
    }

    @Override
    public void sample(Sample sample) {
        attempt(() -> {
            if (rotation.partBytes() > 0 && file.flushedBytes() >= rotation.partBytes()) {
                rotate();
            }
            SampleJson.write(line, sample);
            file.write(line);
            file.flush();
            enforceTotal();
        });
        for (ThreadSample thread : sample.threads()) {
            if (thread.ended()) {
                threads.remove(thread.tid());
            }
        }
        for (SocketSample socket : sample.sockets()) {
            if (socket.closed()) {
                sockets.remove(socket.inode());
            }
        }
    }

    @Override
    public void warning(String message) {
        warnings.add(message);
        attempt(() -> file.write(TraceLine.of(new TraceLine.Warning(message))));
    }

    private void rotate() throws IOException {
        Header next = Objects.requireNonNull(header).withPart(header.part() + 1);
        PartFile following = openPart(PartNames.of(firstFile, next.part()));
        file.write(TraceLine.of(new TraceLine.End(true)));
        file.flush();
        closedParts.add(new ClosedPart(file.path(), file.flushedBytes()));
        closedBytes += file.flushedBytes();
        file.close();

        file = following;
        header = next;
        file.write(TraceLine.of(next));
        for (ThreadInfo thread : threads.values()) {
            file.write(TraceLine.of(thread));
        }
        for (SocketInfo socket : sockets.values()) {
            file.write(TraceLine.of(socket));
        }
        for (String warning : warnings) {
            file.write(TraceLine.of(new TraceLine.Warning(warning)));
        }
    }

    private static PartFile openPart(Path path) {
        try {
            return PartFile.later(path);
        } catch (IOException e) {
            throw new UncheckedIOException(cannotWrite(path, e), e);
        }
    }

    /** Leaves room for the open part to fill up, so that the total stays under the cap between two checks as well. */
    private void enforceTotal() throws IOException {
        while (rotation.totalBytes() > 0
                && !closedParts.isEmpty()
                && closedBytes + Math.max(rotation.partBytes(), file.flushedBytes()) > rotation.totalBytes()) {
            ClosedPart oldest = closedParts.remove();
            closedBytes -= oldest.bytes();
            Files.deleteIfExists(oldest.path());
        }
    }

    /** Marks the recording as complete. A trace that is closed without this reads as cut short. */
    public void finish() {
        attempt(() -> file.write(TraceLine.of(new TraceLine.End(false))));
    }

    @Override
    public void close() {
        attempt(file::close);
    }

    private void attempt(Step step) {
        try {
            step.run();
        } catch (IOException e) {
            throw new UncheckedIOException(cannotWrite(file.path(), e), e);
        }
    }

    private static String cannotWrite(Path path, IOException e) {
        return path + ": cannot write the trace: " + FileProblem.describe(e);
    }
}
