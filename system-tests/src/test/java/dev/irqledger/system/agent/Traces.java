package dev.irqledger.system.agent;

import dev.irqledger.input.BadInputException;
import dev.irqledger.ledger.Bookkeeper;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.ThreadLine;
import dev.irqledger.system.harness.Child;
import dev.irqledger.trace.TraceReader;
import java.nio.file.Path;
import java.util.List;

/** Reads traces, also while they are being written. */
final class Traces {
    private Traces() {}

    static Ledger ledger(Path trace) {
        Bookkeeper bookkeeper = new Bookkeeper();
        TraceReader.read(List.of(trace), bookkeeper);
        return bookkeeper.ledger();
    }

    static long datagrams(Path trace) {
        return ledger(trace).threads().stream().mapToLong(ThreadLine::datagrams).sum();
    }

    /** Waits until the recorder has written at least this many. */
    static void await(Path trace, long datagrams) {
        Child.waitUntil(trace + " holding " + datagrams + " datagrams", () -> {
            try {
                return datagrams(trace) >= datagrams;
            } catch (BadInputException stillEmpty) {
                return false;
            }
        });
    }
}
