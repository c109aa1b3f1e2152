package dev.irqledger.html;

import static dev.irqledger.units.Figures.duration;

import dev.irqledger.html.Bars.Fill;
import dev.irqledger.html.Bars.Part;
import dev.irqledger.ledger.Balance;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.ThreadLine;
import dev.irqledger.ledger.Transfer;
import dev.irqledger.trace.Source;
import dev.irqledger.units.Figures;
import j2html.tags.DomContent;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The ledger's bars: each thread's two charges, who paid for whom, and the balance. */
final class LedgerCharts {
    private static final int MOST_THREADS = 8;
    private static final int MOST_TRANSFERS = 10;
    private static final int MOST_CPUS = 4;

    /** Anything smaller, as a share of the largest, would have no bar to see. */
    private static final int VISIBLE_ONE_IN = 200;

    private final Ledger ledger;

    /** Stands before every time that rests on an estimate. */
    private final String about;

    LedgerCharts(Ledger ledger) {
        this.ledger = ledger;
        this.about = ledger.header().source() == Source.PROC ? "≈ " : "";
    }

    String basis() {
        if (ledger.header().source() == Source.PROC) {
            return "receive work estimated (≈)";
        }
        return ledger.balance().entryNs() > 0 ? "measured; interrupt entry estimated" : "measured";
    }

    /** An amount of receive work, marked if it is an estimate. */
    String work(long ns) {
        return ns == 0 ? "none" : about + duration(ns);
    }

    DomContent threads() {
        long most =
                ledger.threads().stream().mapToLong(LedgerCharts::workNs).max().orElse(0);
        if (most == 0) {
            return Blocks.guide("No thread paid for receive work or caused any.");
        }
        // Busy readers have the most receive work, and would crowd out the threads that pay for it.
        Stream<ThreadLine> bystanders = ledger.threads().stream()
                .filter(thread -> thread.paidNs() > thread.causedNs())
                .limit(MOST_THREADS / 2);
        List<ThreadLine> shown = Stream.concat(bystanders, ledger.threads().stream())
                .distinct()
                .filter(thread -> workNs(thread) > most / VISIBLE_ONE_IN)
                .limit(MOST_THREADS)
                .toList();
        TimeScale unit =
                TimeScale.of(shown.stream().mapToLong(ThreadLine::linuxNs).max().orElse(0));
        Bars bars = new Bars(unit.axis("CPU time"));
        for (ThreadLine thread : shown) {
            Part own = unit.part(Fill.GREY, "its own work", thread.linuxNs() - thread.billedNs());
            bars.heading(
                    Wording.clipped(thread.name()),
                    "tid " + thread.tid() + ", " + priority(thread),
                    difference(thread));
            bars.bar(
                    "Linux",
                    duration(thread.linuxNs()),
                    own,
                    unit.part(Fill.HATCHED, "receive work that it paid for", thread.billedNs()));
            bars.bar(
                    "corrected",
                    work(thread.correctedNs()),
                    own,
                    unit.part(Fill.SOLID, "receive work that it caused", thread.causedNs()));
        }
        return Blocks.figure(
                "",
                "Linux bills receive work to whichever thread it interrupts. The corrected charge gives that work to "
                        + "the thread that the packets were for.",
                bars.render());
    }

    private static long workNs(ThreadLine thread) {
        return Math.max(thread.paidNs(), thread.causedNs());
    }

    private static String priority(ThreadLine thread) {
        return thread.priority() > 0 ? thread.policy() + " " + thread.priority() : "nice " + thread.nice();
    }

    private String difference(ThreadLine thread) {
        long overNs = thread.linuxNs() - thread.correctedNs();
        long delayNs = thread.paidForOthersNs() - thread.billedNs();
        if (delayNs > Math.abs(overNs)) {
            return "delayed " + work(thread.paidForOthersNs()) + " by others' packets";
        } else if (Math.abs(overNs) * VISIBLE_ONE_IN <= thread.correctedNs()) {
            return "charged fairly";
        }
        return overNs < 0
                ? "undercharged by " + work(-overNs)
                : "overcharged by " + work(overNs) + ", " + Wording.percent((double) overNs / thread.linuxNs())
                        + " of Linux's charge";
    }

    /** What one payer paid for one causer, CPU by CPU, largest first. */
    private record Debt(List<Transfer> transfers) {
        Transfer first() {
            return transfers.get(0);
        }

        long ns() {
            return transfers.stream().mapToLong(Transfer::ns).sum();
        }

        String cpus() {
            return transfers.size() > MOST_CPUS
                    ? transfers.size() + " CPUs"
                    : transfers.stream()
                            .map(Transfer::cpu)
                            .sorted()
                            .map(String::valueOf)
                            .collect(Collectors.joining(", ", transfers.size() == 1 ? "CPU " : "CPUs ", ""));
        }
    }

    DomContent transfers() {
        Map<List<Integer>, List<Transfer>> pairs = ledger.transfers().stream()
                .collect(Collectors.groupingBy(
                        transfer -> List.of(transfer.payerId(), transfer.causerId()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        List<Debt> debts = pairs.values().stream()
                .map(Debt::new)
                .sorted(Comparator.comparingLong(Debt::ns).reversed())
                .toList();
        if (debts.isEmpty()) {
            return Blocks.guide("Nobody paid for another's packets.");
        }
        long most = debts.get(0).ns();
        // Likewise, idle time pays the most on a host with CPUs to spare, and is nobody's loss.
        Stream<Debt> ofThreads = largest(
                debts.stream().filter(debt -> debt.first().paidByThread()).toList());
        List<Debt> shown = Stream.concat(ofThreads.limit(MOST_TRANSFERS / 2), largest(debts))
                .distinct()
                .limit(MOST_TRANSFERS)
                .sorted(Comparator.comparing(debt -> !debt.first().paidByThread()))
                .toList();
        TimeScale unit = TimeScale.of(most);
        Bars bars = new Bars(unit.axis("Receive work"));
        for (Debt debt : shown) {
            Transfer pair = debt.first();
            bars.bar(
                    Wording.clipped(pair.payer()) + " paid for " + Wording.clipped(pair.causer()) + " on "
                            + debt.cpus(),
                    work(debt.ns()),
                    pair.paidByThread()
                            ? unit.part(Fill.HATCHED, "paid by a thread of this process", debt.ns())
                            : unit.part(Fill.GREY, "paid outside this process", debt.ns()));
        }
        long restNs = debts.stream().skip(shown.size()).mapToLong(Debt::ns).sum();
        String rest = restNs == 0
                ? ""
                : "Pairs left out: " + Figures.count(debts.size() - shown.size()) + ", with " + work(restNs)
                        + " in all.";
        return Blocks.figure("", rest, bars.render());
    }

    private static Stream<Debt> largest(List<Debt> debts) {
        return debts.stream().takeWhile(debt -> debt.ns() > debts.get(0).ns() / VISIBLE_ONE_IN);
    }

    List<DomContent> balance() {
        Balance books = ledger.balance();
        if (books.totalNs() == 0) {
            return List.of();
        }
        Map<String, Long> paid = new LinkedHashMap<>();
        paid.put("these threads", books.paidByThreadsNs());
        paid.put("other processes", books.paidByOtherProcessesNs());
        paid.put("kernel threads", books.paidByKernelThreadsNs());
        paid.put("idle time", books.paidByIdleNs());
        Map<String, Long> caused = new LinkedHashMap<>();
        caused.put("these threads", books.causedByThreadsNs());
        caused.put("no known reader", books.causedUnreadNs());
        caused.put("unattributed", books.unattributedNs());
        return List.of(
                side("All receive work on the host was paid by", "Whoever was on the CPU.", Fill.HATCHED, paid),
                side(
                        "The same work was caused by",
                        "Unattributed is TCP, other processes and closed ports.",
                        Fill.SOLID,
                        caused));
    }

    private DomContent side(String title, String remark, Fill ours, Map<String, Long> partiesNs) {
        double totalNs = (double) ledger.balance().totalNs();
        Bars bars = new Bars("Share of " + work(ledger.balance().totalNs()) + " (%)").reaching(100);
        partiesNs.forEach((party, ns) -> bars.bar(
                party, work(ns), new Part(party.equals("these threads") ? ours : Fill.GREY, "", 100.0 * ns / totalNs)));
        return Blocks.figure(title, remark, bars.render());
    }
}
