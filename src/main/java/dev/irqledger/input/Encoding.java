package dev.irqledger.input;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.HexFormat;

/** A text file's Unicode encoding, and the length of the byte-order mark that it starts with. */
record Encoding(Charset charset, int markBytes) {
    /** With no mark, the zero bytes of the first character decide: every format here starts with ASCII. */
    static Encoding of(byte[] firstFour) {
        String start = HexFormat.of().formatHex(firstFour);
        if (start.startsWith("efbbbf")) {
            return new Encoding(UTF_8, 3);
        } else if (start.equals("fffe0000")) {
            return new Encoding(Charset.forName("UTF-32LE"), 4);
        } else if (start.equals("0000feff")) {
            return new Encoding(Charset.forName("UTF-32BE"), 4);
        } else if (start.startsWith("fffe")) {
            return new Encoding(UTF_16LE, 2);
        } else if (start.startsWith("feff")) {
            return new Encoding(UTF_16BE, 2);
        } else if (start.matches("(?!00)..00(?!00)..00")) {
            return new Encoding(UTF_16LE, 0);
        } else if (start.matches("00(?!00)..00(?!00)..")) {
            return new Encoding(UTF_16BE, 0);
        }
        return new Encoding(UTF_8, 0);
    }
}
