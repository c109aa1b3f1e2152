package dev.irqledger.top;

import dev.irqledger.host.libc.Tty;
import java.io.IOException;
import java.io.PrintStream;

/** Frames drawn over each other on a terminal's second screen, at whatever size that has at the time. */
final class Screen implements Display {
    /** The second screen, with no cursor and no wrapping: a name in double-width letters must not push lines down. */
    private static final String ENTER = "\033[?1049h\033[?25l\033[?7l";

    private static final String LEAVE = "\033[?7h\033[?25h\033[?1049l";
    private static final String HOME = "\033[H";
    private static final String CLEAR_LINE = "\033[2K";
    private static final String CLEAR_BELOW = "\033[J";

    private final PrintStream out;
    private final Runnable quit;
    private final Tty keyboard = Tty.singleKeys();

    Screen(PrintStream out, Runnable quit) {
        this.out = out;
        this.quit = quit;
        out.print(ENTER + HOME + "Taking the first sample..." + CLEAR_BELOW);
        out.flush();
        if (keyboard.present()) {
            Thread keys = new Thread(this::awaitQuitKey, "keys");
            keys.setDaemon(true);
            keys.start();
        }
    }

    private void awaitQuitKey() {
        try {
            int key;
            do {
                key = System.in.read();
            } while (key >= 0 && key != 'q');
        } catch (IOException hungUp) {
            // With the terminal gone, there is nobody to draw for.
        }
        quit.run();
    }

    @Override
    public void show(Frame frame) {
        Tty.size().ifPresent(size -> {
            StringBuilder text = new StringBuilder(HOME);
            String separator = "";
            for (String line : frame.fitted(size.columns(), size.rows())) {
                text.append(separator).append(CLEAR_LINE).append(line);
                separator = "\r\n";
            }
            out.print(text);
            out.flush();
        });
    }

    @Override
    public void close() {
        out.print(LEAVE);
        out.flush();
        keyboard.close();
    }
}
