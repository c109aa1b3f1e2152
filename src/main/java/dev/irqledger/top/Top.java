package dev.irqledger.top;

import dev.irqledger.diagnose.Diagnosis;
import dev.irqledger.diagnose.Diagnostician;
import dev.irqledger.ledger.Interval;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.trace.TraceListener;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Makes a frame of a live recording at each refresh. */
public final class Top {
    private final Diagnostician diagnostician = Diagnostician.live(this::observe);
    private final Display display;
    private final long refreshNs;
    private @Nullable Ledger shown;
    private long dueNs;

    public Top(Display display, Duration refresh) {
        this.display = display;
        this.refreshNs = refresh.toNanos();
    }

    /** For the recorder. */
    public TraceListener listener() {
        return diagnostician;
    }

    /** All that has been seen. */
    public Diagnosis diagnosis() {
        return diagnostician.diagnosis();
    }

    private void observe(Interval interval) {
        // Samples come a little early or late, and the nearest one is taken.
        long timeNs = interval.sample().timeNs() + interval.header().intervalNs() / 2;
        if (timeNs >= dueNs) {
            dueNs = (timeNs / refreshNs + 1) * refreshNs;
            Diagnosis now = diagnostician.diagnosis();
            if (shown != null) {
                display.show(new Frame(shown, now));
            }
            shown = now.ledger();
        }
    }
}
