package dev.irqledger.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;

/** A user's file or standard input, read once. Gzip and Unicode encodings are told by content, never by name. */
public final class Input implements Closeable {
    private static final int BUFFER_BYTES = 1 << 16;

    private final String name;
    private BufferedInputStream bytes;
    private boolean cutShort;

    private Input(String name, InputStream raw) {
        this.name = name;
        this.bytes = new BufferedInputStream(new Pipe(raw), BUFFER_BYTES);
    }

    /** Opens a file, or standard input for {@code -}. An empty one is refused. */
    public static Input open(Path file) {
        if (file.toString().equals("-")) {
            return of("standard input", System.in);
        }
        if (Files.isDirectory(file)) {
            throw new BadInputException(file + ": this is a folder; name a file in it");
        }
        try {
            return of(file.toString(), Files.newInputStream(file));
        } catch (IOException e) {
            throw unreadable(file.toString(), e);
        }
    }

    /** Takes over a stream, which messages will call {@code name}. */
    public static Input of(String name, InputStream raw) {
        Input input = new Input(name, raw);
        try {
            input.unpack();
            return input;
        } catch (BadInputException e) {
            input.close();
            throw e;
        }
    }

    private void unpack() {
        byte[] magic = peek(2);
        if (magic.length == 2 && magic[0] == 0x1f && magic[1] == (byte) 0x8b) {
            try {
                bytes = new BufferedInputStream(new Gunzip(bytes), BUFFER_BYTES);
            } catch (IOException e) {
                throw unreadable(name, e);
            }
        }
        if (peek(1).length == 0) {
            throw new BadInputException(name + ": the file is empty");
        }
    }

    public String name() {
        return name;
    }

    /** The next bytes, or fewer at the end, without consuming them. */
    public byte[] peek(int count) {
        try {
            bytes.mark(count);
            byte[] ahead = bytes.readNBytes(count);
            bytes.reset();
            return ahead;
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /** The content as it is, for binary formats. */
    public InputStream bytes() {
        return bytes;
    }

    /** The content as UTF-8 with no byte-order mark, whichever Unicode encoding it was saved in. */
    public InputStream utf8() {
        Encoding encoding = Encoding.of(peek(4));
        try {
            bytes.skipNBytes(encoding.markBytes());
        } catch (IOException e) {
            throw unreadable(e);
        }
        return encoding.charset().equals(UTF_8) ? bytes : new Utf8Stream(bytes, encoding.charset());
    }

    /** The content as text. A legacy code page makes reading throw, as guessing one would garble names. */
    public Reader text() {
        return new InputStreamReader(utf8(), UTF_8.newDecoder());
    }

    /** Whether the compressed stream stopped before its end. All that came before the cut has been delivered. */
    public boolean cutShort() {
        return cutShort;
    }

    /** The error to throw when reading one of this input's streams fails. */
    public BadInputException unreadable(IOException cause) {
        return unreadable(name, cause);
    }

    private static BadInputException unreadable(String name, IOException cause) {
        return new BadInputException(name + ": " + FileProblem.describe(cause), cause);
    }

    @Override
    public void close() {
        try {
            bytes.close();
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /**
     * Gzip looks for a further member only while bytes are "available", which a slow pipe would deny, and asking a
     * pipe opened by path throws. Claiming one byte makes it read on to the real end.
     */
    private static final class Pipe extends FilterInputStream {
        Pipe(InputStream raw) {
            super(raw);
        }

        @Override
        public int available() {
            return 1;
        }
    }

    /** A recorder that was killed leaves gzip without its trailer; what it had flushed is still good. */
    private final class Gunzip extends GZIPInputStream {
        Gunzip(InputStream packed) throws IOException {
            super(packed, BUFFER_BYTES);
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            try {
                return super.read(into, offset, length);
            } catch (EOFException e) {
                cutShort = true;
                return -1;
            }
        }
    }
}
