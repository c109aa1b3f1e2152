package dev.irqledger.top;

import static dev.irqledger.units.Figures.count;
import static dev.irqledger.units.Figures.decimal;
import static dev.irqledger.units.Figures.percent;
import static java.util.stream.Collectors.toMap;

import dev.irqledger.diagnose.Diagnosis;
import dev.irqledger.diagnose.Finding;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.SocketLine;
import dev.irqledger.ledger.ThreadLine;
import dev.irqledger.report.Table;
import dev.irqledger.report.Terminal;
import dev.irqledger.trace.Header;
import dev.irqledger.trace.Source;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** What happened between two ledgers, as lines of inert text. Rates are a second, and times a share of one CPU. */
public final class Frame {
    private static final int NUMBER_COLUMNS = 62;
    private static final int LEAST_NAME_COLUMNS = 10;

    /** The heading, two tables' heads, and a blank line before each table and before the findings. */
    private static final int FIXED_ROWS = 6;

    /** A thread with less of a CPU than this, and no datagram, prints as all zeros. */
    private static final double VISIBLE_SHARE = 0.0005;

    private final Diagnosis now;
    private final long durationNs;
    private final List<Change<ThreadLine>> threads;
    private final List<Change<SocketLine>> sockets;

    private record Change<T>(@Nullable T before, T line) {
        long of(ToLongFunction<T> figure) {
            return Math.max(0, figure.applyAsLong(line) - (before == null ? 0 : figure.applyAsLong(before)));
        }
    }

    Frame(Ledger before, Diagnosis now) {
        this.now = now;
        this.durationNs = Math.max(1, now.ledger().durationNs() - before.durationNs());
        Map<Integer, ThreadLine> threadsBefore = before.threads().stream().collect(toMap(ThreadLine::id, line -> line));
        Map<Integer, SocketLine> socketsBefore = before.sockets().stream().collect(toMap(SocketLine::id, line -> line));
        this.threads = now.ledger().threads().stream()
                .filter(line -> !line.ended())
                .map(line -> new Change<>(threadsBefore.get(line.id()), line))
                .filter(thread -> thread.line().datagrams() > 0
                        || Math.max(thread.of(ThreadLine::linuxNs), receiveNs(thread)) >= VISIBLE_SHARE * durationNs)
                .sorted(Comparator.comparingLong(Frame::receiveNs)
                        .thenComparingLong(thread -> thread.line().datagrams())
                        .thenComparingLong(thread -> thread.of(ThreadLine::linuxNs))
                        .reversed())
                .toList();
        this.sockets = now.ledger().sockets().stream()
                .filter(line -> !line.closed())
                .map(line -> new Change<>(socketsBefore.get(line.id()), line))
                .sorted(Comparator.comparingLong((Change<SocketLine> socket) -> socket.of(SocketLine::dropped))
                        .thenComparingLong(socket -> socket.of(Frame::received))
                        .reversed())
                .toList();
    }

    private static long receiveNs(Change<ThreadLine> thread) {
        return Math.max(thread.of(ThreadLine::paidNs), thread.of(ThreadLine::causedNs));
    }

    private static long received(SocketLine socket) {
        return Objects.requireNonNullElse(socket.received(), 0L);
    }

    List<String> warnings() {
        return now.ledger().warnings();
    }

    /** With nothing left out. */
    List<String> whole() {
        return lines(heading(), Integer.MAX_VALUE, threads.size(), sockets.size(), findings());
    }

    /** Exactly {@code rows} lines of at most {@code columns} characters, with the busiest threads and sockets. */
    List<String> fitted(int columns, int rows) {
        List<String> notes = new ArrayList<>();
        findings()
                .forEach(line -> notes.addAll(
                        Terminal.paragraph("", line, columns).lines().toList()));
        warnings()
                .forEach(line -> notes.addAll(
                        Terminal.paragraph("warning: ", line, columns).lines().toList()));
        int wanted = FIXED_ROWS + threads.size() + sockets.size();
        List<String> shownNotes = notes.subList(0, Math.min(notes.size(), Math.max(rows / 4, rows - wanted)));
        int room = Math.max(0, rows - FIXED_ROWS - shownNotes.size());
        int socketRows = Math.min(sockets.size(), Math.max(room / 3, room - threads.size()));
        int threadRows = Math.min(threads.size(), room - socketRows);
        int nameColumns = Math.max(LEAST_NAME_COLUMNS, columns - NUMBER_COLUMNS);
        List<String> lines = lines(heading() + "; q quits", nameColumns, threadRows, socketRows, shownNotes);
        while (lines.size() < rows) {
            lines.add("");
        }
        return lines.stream()
                .limit(rows)
                .map(line -> Terminal.clip(line, columns))
                .toList();
    }

    private List<String> lines(String heading, int nameColumns, int threadRows, int socketRows, List<String> notes) {
        List<String> lines = new ArrayList<>(List.of(heading, ""));
        threadTable(nameColumns, threadRows).toString().lines().forEach(lines::add);
        lines.add("");
        socketTable(nameColumns, socketRows).toString().lines().forEach(lines::add);
        lines.add("");
        lines.addAll(notes);
        return lines;
    }

    private String heading() {
        Header header = now.ledger().header();
        return Terminal.inert(header.process()) + " (pid " + header.pid() + ") at "
                + decimal(now.ledger().durationNs() / 1e9, 1) + " s; receive work "
                + (header.source() == Source.EBPF ? "measured (ebpf)" : "estimated (proc)");
    }

    private Table threadTable(int nameColumns, int rows) {
        Table table = new Table()
                .left(head("thread", rows, threads))
                .right("tid", "read/s", "linux%", "paid%", "others%", "caused%", "corrected%");
        for (Change<ThreadLine> thread : threads.subList(0, rows)) {
            table.row(
                    Terminal.clip(thread.line().name(), nameColumns),
                    thread.line().tid(),
                    now.ledger().header().agent() ? rate(thread.of(ThreadLine::datagrams)) : "?",
                    share(thread.of(ThreadLine::linuxNs)),
                    share(thread.of(ThreadLine::paidNs)),
                    share(thread.of(ThreadLine::paidForOthersNs)),
                    share(thread.of(ThreadLine::causedNs)),
                    share(thread.of(ThreadLine::correctedNs)));
        }
        return table;
    }

    private Table socketTable(int nameColumns, int rows) {
        Table table = new Table()
                .left(head("socket", rows, sockets))
                .right("read/s", "dropped/s", "dropped", "queue", "caused%")
                .left("read by");
        for (Change<SocketLine> socket : sockets.subList(0, rows)) {
            SocketLine line = socket.line();
            table.row(
                    line.endpoint(),
                    line.received() == null ? "?" : rate(socket.of(Frame::received)),
                    rate(socket.of(SocketLine::dropped)),
                    count(line.dropped()),
                    percent((double) line.queuedBytes(), (double) line.bufferBytes()),
                    share(socket.of(SocketLine::causedNs)),
                    line.readers().isEmpty()
                            ? "-"
                            : Terminal.clip(line.readers().get(0).name(), nameColumns));
        }
        return table;
    }

    private static String head(String name, int shown, List<?> all) {
        return shown == all.size() ? name : name + " (" + shown + "/" + all.size() + ")";
    }

    private List<String> findings() {
        if (now.findings().isEmpty()) {
            return List.of(now.verdict());
        }
        return now.findings().stream()
                .map((Finding finding) -> Terminal.inert(finding.id() + ": " + finding.title()))
                .toList();
    }

    private String rate(long events) {
        return count(Math.round(events * 1e9 / durationNs));
    }

    private String share(long ns) {
        return decimal(100.0 * ns / durationNs, 1);
    }
}
