package dev.irqledger.system.harness;

import dev.irqledger.input.BadInputException;
import dev.irqledger.ledger.Bookkeeper;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.ThreadLine;
import dev.irqledger.trace.TraceReader;
import java.nio.file.Path;
import java.util.List;

/** Reads traces, also while they are being written. */
public final class Traces {
    private Traces() {}

    public static Ledger ledger(Path trace) {
        Bookkeeper bookkeeper = new Bookkeeper();
        TraceReader.read(List.of(trace), bookkeeper);
        return bookkeeper.ledger();
    }

    public static long datagrams(Path trace) {
        return ledger(trace).threads().stream().mapToLong(ThreadLine::datagrams).sum();
    }

    /** Waits until the recorder has written at least this many. */
    public static void await(Path trace, long datagrams) {
        Child.waitUntil(trace + " holding " + datagrams + " datagrams", () -> {
            try {
                return datagrams(trace) >= datagrams;
            } catch (BadInputException stillEmpty) {
                return false;
            }
        });
    }
}
