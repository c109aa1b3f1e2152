package dev.irqledger.ledger;

import dev.irqledger.accounting.InterruptsPerTick;
import dev.irqledger.ledger.Batch.Owner;
import dev.irqledger.trace.Calibration;
import dev.irqledger.trace.Header;
import dev.irqledger.trace.Host;
import dev.irqledger.trace.Reads;
import dev.irqledger.trace.Sample;
import dev.irqledger.trace.SocketSample;
import dev.irqledger.trace.Source;
import dev.irqledger.trace.ThreadSample;
import dev.irqledger.trace.Work;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The books of one recording. Work goes from packet to socket to reading thread, as {@code udp_rcv} hands it on. */
final class Books {
    private final Header header;
    private final Accounts accounts;
    private final Journal journal;
    private final CostModel costs;
    private final InterruptsPerTick perTick;
    private final Gaps gaps = new Gaps();
    private final UnseenRuns unseenRuns = new UnseenRuns();
    private final List<SocketAccount> active = new ArrayList<>();
    private long durationNs;

    Books(Header header, @Nullable Calibration calibration, int keptEnded) {
        this.header = header;
        this.accounts = new Accounts(keptEnded, header.source() == Source.EBPF);
        this.journal = new Journal(accounts);
        this.costs = new CostModel(calibration, header.host());
        this.perTick = new InterruptsPerTick(header.host().tickNs(), InterruptsPerTick.DEFAULT_GAIN);
    }

    Accounts accounts() {
        return accounts;
    }

    Gaps gaps() {
        return gaps;
    }

    void book(Sample sample, Consumer<Interval> observer) {
        durationNs += sample.durationNs();
        gaps.observe(sample);
        if (header.source() == Source.EBPF) {
            unseenRuns.observe(sample);
        }
        List<Owner> arrivals = countPackets(sample);

        List<Payment> payments = new ArrayList<>();
        Cost work = Cost.ZERO;
        for (Batch batch : batches(sample, arrivals)) {
            Cost cost = journal.book(batch);
            // IA counts in packets, so a run that brought none, as on a sender's side of RPS, is no part of their cost.
            work = cost.packets() > 0 ? work.plus(cost) : work;
            payments.addAll(batch.payments());
        }
        List<Interval.SocketActivity> sockets = new ArrayList<>(active.size());
        active.forEach(socket -> sockets.add(socket.closeInterval()));

        perTick.observe(Math.round(work.packets()), work.bottomHalfNs());
        for (ThreadSample thread : sample.threads()) {
            accounts.thread(thread.tid()).run(thread, header.host(), perTick);
        }
        observer.accept(new Interval(header, sample, sockets, payments, accounts::thread));
        retire(sample);
    }

    private List<Owner> countPackets(Sample sample) {
        active.forEach(SocketAccount::reset);
        active.clear();
        for (Reads reads : sample.reads()) {
            ThreadAccount thread = accounts.thread(reads.tid());
            thread.read(reads);
            activate(reads.inode()).read(thread, reads);
        }
        for (SocketSample socket : sample.sockets()) {
            activate(socket.inode()).observe(socket);
        }
        for (Work work : sample.work()) {
            if (work.inode() != Work.NO_SOCKET) {
                activate(work.inode()).deliver(work);
            }
        }
        List<Owner> arrivals = new ArrayList<>(active.size());
        for (SocketAccount socket : active) {
            long arrived = socket.countArrivals();
            if (arrived > 0) {
                arrivals.add(new Owner(socket.info().inode(), arrived));
            }
        }
        return arrivals;
    }

    private SocketAccount activate(long inode) {
        SocketAccount socket = accounts.socket(inode);
        if (socket.activate()) {
            active.add(socket);
        }
        return socket;
    }

    private List<Batch> batches(Sample sample, List<Owner> arrivals) {
        if (header.source() == Source.PROC) {
            return new ProcEstimate(costs, sample, arrivals).batches();
        }
        return sample.work().stream()
                .map(work -> new Batch(
                        List.of(new Payment(work.cpu(), work.payer(), costs.measured(work))),
                        List.of(new Owner(work.inode(), 1))))
                .toList();
    }

    private void retire(Sample sample) {
        for (ThreadSample thread : sample.threads()) {
            if (thread.ended()) {
                accounts.end(thread.tid());
            }
        }
        for (SocketSample socket : sample.sockets()) {
            if (socket.closed()) {
                accounts.close(socket.inode());
            }
        }
    }

    Ledger ledger() {
        accounts.compact();
        List<ThreadLine> threads = accounts.allThreads()
                .map(thread -> thread.line(header.host(), perTick))
                .sorted(Comparator.comparingLong((ThreadLine line) -> Math.max(line.paidNs(), line.causedNs()))
                        .thenComparingLong(ThreadLine::datagrams)
                        .thenComparingLong(ThreadLine::linuxNs)
                        .reversed()
                        .thenComparingInt(ThreadLine::id))
                .toList();
        List<SocketLine> sockets = accounts.allSockets()
                .map(SocketAccount::line)
                .sorted(Comparator.comparingLong(SocketLine::causedNs)
                        .thenComparingLong(SocketLine::bytes)
                        .reversed()
                        .thenComparingInt(SocketLine::id))
                .toList();
        return new Ledger(
                header,
                durationNs,
                threads,
                sockets,
                Transfers.of(accounts, sockets),
                journal.balance(threads),
                gaps.lostDatagrams(),
                gaps.lostWorkNs(),
                method(),
                gaps.warnings(header, sockets));
    }

    private List<String> method() {
        List<String> method = new ArrayList<>();
        method.add("Counted exactly: " + (header.agent() ? "datagrams, bytes, " : "") + "drops and Linux's charge.");
        method.addAll(costs.method(header.source()));
        if (header.fallback() != null) {
            method.add("eBPF was not used: " + header.fallback() + ".");
        }
        if (!header.host().billsInterrupts()) {
            method.add("This kernel bills interrupt time to no task, so what a thread paid is delay, not overcharge.");
        } else if (header.host().accounting() == Host.Accounting.UNKNOWN) {
            method.add("The kernel's accounting mode is unknown; it is assumed to bill the interrupted task.");
        }
        method.addAll(gaps.notes());
        unseenRuns.note().ifPresent(method::add);
        return method;
    }
}
