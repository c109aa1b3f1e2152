package dev.irqledger.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InputTest {
    private static final int LIMIT = 200_000;

    @TempDir
    Path folder;

    @Provide
    Arbitrary<List<String>> texts() {
        Arbitrary<String> word = Arbitraries.of("a", "{}", " \u00e9", "\u6f22", "\ud83d\ude00", "x".repeat(30_000));
        return word.list()
                .ofMaxSize(5)
                .map(words -> "{\"" + String.join("", words))
                .list()
                .ofMinSize(1)
                .ofMaxSize(6);
    }

    @Provide
    Arbitrary<String> charsets() {
        return Arbitraries.of("UTF-8", "UTF-16LE", "UTF-16BE");
    }

    @Provide
    Arbitrary<String> endings() {
        return Arbitraries.of("\n", "\r\n", "\r", "\n\n", "\r\n \t\r\n");
    }

    @Property(seed = "1", tries = 200)
    void linesAreTheSameHoweverTheyWereSaved(
            @ForAll("texts") List<String> lines,
            @ForAll("charsets") String charset,
            @ForAll("endings") String ending,
            @ForAll boolean marked,
            @ForAll boolean packed)
            throws IOException {
        byte[] saved = ((marked ? "\ufeff" : "") + String.join(ending, lines)).getBytes(Charset.forName(charset));

        assertThat(lines(new ByteArrayInputStream(packed ? gzip(saved) : saved)))
                .isEqualTo(lines);
    }

    @Test
    void gzipMembersJoinedByCatAreAllReadEvenFromASlowPipe() throws IOException {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        joined.write(gzip("one\n".getBytes(UTF_8)));
        joined.write(gzip("two\n".getBytes(UTF_8)));
        InputStream slow = new ByteArrayInputStream(joined.toByteArray()) {
            @Override
            public synchronized int read(byte[] into, int offset, int length) {
                return super.read(into, offset, 1);
            }

            @Override
            public synchronized int available() {
                return 0;
            }
        };

        assertThat(lines(slow)).containsExactly("one", "two");
    }

    @Test
    void anEndlessLineIsRefusedAtItsLimitWithItsNumber() {
        InputStream endless = new InputStream() {
            private int position;

            @Override
            public int read() {
                return position < 4 ? "a\r\n\n".charAt(position++) : 'x';
            }
        };

        assertThatThrownBy(() -> lines(endless))
                .isInstanceOf(BadInputException.class)
                .hasMessage("text:3: the line is over the limit of 200000 bytes");
    }

    @Test
    void whatCannotBeReadIsNamedWithItsCause() throws IOException {
        Path empty = Files.createFile(folder.resolve("empty"));

        assertThatThrownBy(() -> Input.open(empty)).hasMessage(empty + ": the file is empty");
        assertThatThrownBy(() -> Input.open(folder)).hasMessageStartingWith(folder + ": this is a folder");
        assertThatThrownBy(() -> Input.open(folder.resolve("absent"))).hasMessageContaining("absent: no such file");
    }

    private static List<String> lines(InputStream stream) {
        try (Input input = Input.of("text", stream)) {
            List<String> found = new ArrayList<>();
            for (Lines lines = new Lines(input, LIMIT); lines.next(); ) {
                found.add(new String(lines.buffer(), lines.offset(), lines.length(), UTF_8));
            }
            return found;
        }
    }

    private static byte[] gzip(byte[] content) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
            out.write(content);
        }
        return packed.toByteArray();
    }
}
