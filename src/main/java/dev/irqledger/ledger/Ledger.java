package dev.irqledger.ledger;

import dev.irqledger.trace.Header;
import java.util.List;

/**
 * The books of a recording, or of as much of it as has been seen.
 *
 * @param threads with the most receive work, paid or caused, first
 * @param sockets with the most receive work first
 * @param transfers who paid for whom, largest first
 * @param method which figures were measured and which estimated, in sentences
 * @param warnings what is missing from the figures, in sentences
 */
public record Ledger(
        Header header,
        long durationNs,
        List<ThreadLine> threads,
        List<SocketLine> sockets,
        List<Transfer> transfers,
        Balance balance,
        long lostDatagrams,
        long lostWorkNs,
        List<String> method,
        List<String> warnings) {}
