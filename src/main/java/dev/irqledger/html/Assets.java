package dev.irqledger.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The style sheet and the script that every page carries inside it. */
record Assets(String style, String script) {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";

    static Assets load() {
        return new Assets(
                read(UPLOT + "dist/uPlot.min.css", "page.css", "charts.css"),
                "/*\n" + read(UPLOT + "LICENSE") + "*/\n"
                        + read(UPLOT + "dist/uPlot.iife.min.js", "plot.js", "timeline.js", "page.js"));
    }

    /** Lets the browser run this one script and fetch nothing, whatever else the page should come to hold. */
    String contentSecurityPolicy() {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256").digest(script.getBytes(UTF_8));
            return "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src 'unsafe-inline'; "
                    + "script-src 'sha256-" + Base64.getEncoder().encodeToString(hash) + "'";
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A browser turns CRLF into LF before it hashes a script. */
    private static String read(String... names) {
        return Stream.of(names)
                .map(Assets::resource)
                .collect(Collectors.joining("\n"))
                .replace("\r\n", "\n");
    }

    private static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(Assets.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
