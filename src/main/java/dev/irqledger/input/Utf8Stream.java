package dev.irqledger.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CodingErrorAction;

/** Text in another encoding, as a stream of UTF-8. */
final class Utf8Stream extends InputStream {
    private static final int CHUNK_CHARS = 8192;

    private final Reader source;
    private final CharsetEncoder encoder = UTF_8.newEncoder().onMalformedInput(CodingErrorAction.REPLACE);
    private final CharBuffer chars = CharBuffer.allocate(CHUNK_CHARS);
    private final ByteBuffer encoded = ByteBuffer.allocate(3 * CHUNK_CHARS).flip();

    Utf8Stream(InputStream source, Charset charset) {
        this.source = new InputStreamReader(source, charset);
    }

    @Override
    public int read() throws IOException {
        return fill() ? encoded.get() & 0xff : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (!fill()) {
            return -1;
        }
        int count = Math.min(length, encoded.remaining());
        encoded.get(into, offset, count);
        return count;
    }

    private boolean fill() throws IOException {
        while (!encoded.hasRemaining()) {
            if (source.read(chars) < 0) {
                return false;
            }
            encoder.encode(chars.flip(), encoded.clear(), false);
            chars.compact(); // half a surrogate pair may be waiting for its other half
            encoded.flip();
        }
        return true;
    }
}
