package dev.irqledger.top;

import dev.irqledger.host.libc.Tty;
import java.io.PrintStream;
import java.util.function.Consumer;

/** Where frames go. */
public sealed interface Display extends AutoCloseable permits Screen, PlainLines {
    /**
     * The screen, if standard output is a terminal that can be redrawn, and else plain lines.
     *
     * @param quit is called when the user presses q, or when nobody reads the output any more
     */
    static Display open(PrintStream out, Consumer<String> warnings, Runnable quit) {
        boolean redraws = !"dumb".equals(System.getenv("TERM")) && Tty.size().isPresent();
        return redraws ? new Screen(out, quit) : new PlainLines(out, warnings, quit);
    }

    void show(Frame frame);

    /** Leaves a terminal as it was found. */
    @Override
    void close();
}
