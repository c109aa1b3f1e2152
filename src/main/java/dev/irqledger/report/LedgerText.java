package dev.irqledger.report;

import static dev.irqledger.units.Figures.count;
import static dev.irqledger.units.Figures.duration;
import static dev.irqledger.units.Figures.millis;

import dev.irqledger.ledger.Balance;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.SocketLine;
import dev.irqledger.ledger.ThreadLine;
import dev.irqledger.trace.Header;
import java.util.List;
import java.util.stream.Collectors;

/** The ledger for a terminal. */
public final class LedgerText {
    private static final int MAX_ROWS = 20;
    private static final int MAX_READERS = 3;

    /** Less than this prints as 0.0. */
    private static final long VISIBLE_NS = 50_000;

    private LedgerText() {}

    /** The heading, the threads, the sockets, the balance and the method. */
    public static String of(Ledger ledger) {
        String method = ledger.method().stream()
                .map(line -> Terminal.paragraph("- ", line))
                .collect(Collectors.joining());
        return String.join(
                "\n",
                heading(ledger),
                threads(ledger.threads()),
                sockets(ledger.sockets()),
                balance(ledger.balance()),
                method);
    }

    private static String heading(Ledger ledger) {
        Header header = ledger.header();
        return Terminal.paragraph(
                "",
                "Ledger of " + header.process() + " (pid " + header.pid() + "): " + duration(ledger.durationNs())
                        + " from " + header.startedAt() + ", source=" + header.source());
    }

    private static String threads(List<ThreadLine> threads) {
        List<ThreadLine> shown =
                threads.stream().filter(LedgerText::matters).limit(MAX_ROWS).toList();
        return shown.isEmpty()
                ? "No thread was seen to read a datagram or pay for receive work.\n"
                : threadTable(shown) + more(threads.size() - shown.size(), "threads");
    }

    public static Table threadTable(List<ThreadLine> threads) {
        Table table = new Table()
                .left("thread")
                .right(
                        "tid",
                        "datagrams",
                        "linux ms",
                        "paid ms",
                        "for others ms",
                        "caused ms",
                        "corrected ms",
                        "IA ms");
        for (ThreadLine thread : threads) {
            table.row(
                    thread.name(),
                    thread.tid(),
                    count(thread.datagrams()),
                    millis(thread.linuxNs()),
                    millis(thread.paidNs()),
                    millis(thread.paidForOthersNs()),
                    millis(thread.causedNs()),
                    millis(thread.correctedNs()),
                    millis(thread.iaNs()));
        }
        return table;
    }

    private static boolean matters(ThreadLine thread) {
        return thread.datagrams() > 0 || thread.paidNs() >= VISIBLE_NS;
    }

    private static String sockets(List<SocketLine> sockets) {
        return sockets.isEmpty()
                ? "The process had no UDP socket.\n"
                : socketTable(sockets.subList(0, Math.min(MAX_ROWS, sockets.size())))
                        + more(sockets.size() - MAX_ROWS, "sockets");
    }

    public static Table socketTable(List<SocketLine> sockets) {
        Table table = new Table()
                .left("socket")
                .right("received", "dropped", "peak queue B", "buffer B", "caused ms")
                .left("read by");
        for (SocketLine socket : sockets) {
            table.row(
                    socket.endpoint(),
                    socket.received() == null ? "?" : count(socket.received()),
                    count(socket.dropped()),
                    count(socket.peakQueuedBytes()),
                    socket.bufferBytes() == 0 ? "?" : count(socket.bufferBytes()),
                    millis(socket.causedNs()),
                    readers(socket));
        }
        return table;
    }

    private static String readers(SocketLine socket) {
        if (socket.readers().isEmpty()) {
            return socket.hooked() ? "nobody" : "unknown: no hook sees it";
        }
        int unnamed = socket.readers().size() - MAX_READERS;
        return socket.readers().stream()
                .limit(MAX_READERS)
                .map(SocketLine.Reader::name)
                .collect(Collectors.joining(", ", "", unnamed > 0 ? " and " + unnamed + " more" : ""));
    }

    private static String more(int hidden, String what) {
        return hidden <= 0
                ? ""
                : "(" + count(hidden) + " more " + what + " with less receive work; --format json has all)\n";
    }

    private static String balance(Balance books) {
        String error = books.errorNs() == 0 ? "" : " +- " + millis(books.errorNs());
        return "All receive work on the host, in ms: " + millis(books.totalNs()) + error + "\n"
                + "  made of    bottom halves " + millis(books.bottomHalfNs())
                + ", top halves " + millis(books.topHalfNs())
                + ", interrupt entry " + millis(books.entryNs()) + "\n"
                + "  paid by    these threads " + millis(books.paidByThreadsNs())
                + ", other processes " + millis(books.paidByOtherProcessesNs())
                + ", kernel threads " + millis(books.paidByKernelThreadsNs())
                + ", idle " + millis(books.paidByIdleNs()) + "\n"
                + "  caused by  these threads " + millis(books.causedByThreadsNs())
                + ", sockets with no known reader " + millis(books.causedUnreadNs())
                + ", unattributed " + millis(books.unattributedNs()) + "\n";
    }
}
