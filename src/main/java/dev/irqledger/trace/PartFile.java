package dev.irqledger.trace;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;

/** One file of a recording, open for writing. It never replaces content, and never writes through a symbolic link. */
final class PartFile implements Closeable {
    private static final int BUFFER_BYTES = 1 << 16;

    private final Path path;
    private final FileChannel channel;
    private final OutputStream out;

    private PartFile(Path path, FileChannel channel) throws IOException {
        this.path = path;
        this.channel = channel;
        OutputStream file = new BufferedOutputStream(Channels.newOutputStream(channel), BUFFER_BYTES);
        // With sync flushing, all that was flushed can be unpacked even if the trailer never comes.
        this.out = path.toString().endsWith(".gz") ? new GZIPOutputStream(file, BUFFER_BYTES, true) : file;
    }

    /** The first file may exist if it is empty: the agent creates it, to learn at once that the path is writable. */
    static PartFile first(Path path) throws IOException {
        if (Files.isSymbolicLink(path)) {
            throw new FileSystemException(path.toString(), null, "it is a symbolic link; name the file itself");
        }
        FileChannel channel = FileChannel.open(path, CREATE, APPEND, LinkOption.NOFOLLOW_LINKS);
        if (channel.size() > 0) {
            channel.close();
            throw occupied(path);
        }
        return new PartFile(path, channel);
    }

    static PartFile later(Path path) throws IOException {
        try {
            return new PartFile(path, FileChannel.open(path, CREATE_NEW, WRITE));
        } catch (FileAlreadyExistsException e) {
            throw occupied(path);
        }
    }

    private static IOException occupied(Path path) {
        return new FileAlreadyExistsException(
                path.toString(), null, "the file exists and is never overwritten; move it or choose another name");
    }

    Path path() {
        return path;
    }

    void write(byte[] line) throws IOException {
        out.write(line);
    }

    void write(Print line) throws IOException {
        line.moveTo(out);
    }

    void flush() throws IOException {
        out.flush();
    }

    long flushedBytes() throws IOException {
        return channel.size();
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            out.close();
        }
    }
}
