package dev.irqledger.top;

import java.io.PrintStream;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Frames one after the other, whole, with a blank line after each. */
final class PlainLines implements Display {
    private final PrintStream out;
    private final Consumer<String> warnings;
    private final Runnable quit;
    private final Set<String> warned = new HashSet<>();

    PlainLines(PrintStream out, Consumer<String> warnings, Runnable quit) {
        this.out = out;
        this.warnings = warnings;
        this.quit = quit;
    }

    @Override
    public void show(Frame frame) {
        // A warning may hold a running count, which does not make it a new one.
        frame.warnings().stream()
                .filter(warning -> warned.add(warning.replaceAll("[0-9.,]+", "")))
                .forEach(warnings);
        out.print(String.join("\n", frame.whole()) + "\n\n");
        if (out.checkError()) {
            quit.run();
        }
    }

    @Override
    public void close() {
        out.flush();
    }
}
