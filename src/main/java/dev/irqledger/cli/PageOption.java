package dev.irqledger.cli;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A page beside the result, for a command that takes too long to run once for each format. */
final class PageOption {
    @Option(names = "--page", paramLabel = "FILE", description = "Also write the HTML page to FILE.")
    private @Nullable Path file;

    /** Call it before the work. */
    void check(OutputOptions output) {
        if (file != null) {
            output.checkTarget(file);
        }
    }

    void write(Supplier<String> page) {
        if (file != null) {
            OutputOptions.write(file, page.get());
        }
    }
}
