package dev.irqledger.ledger;

import dev.irqledger.trace.Work;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Works out who paid for whom, from which sockets each payer paid for and who read those sockets. */
final class Transfers {
    /** A reader with less of a socket than this is not named; it keeps the result linear in the accounts. */
    private static final double SMALLEST_SHARE = 0.01;

    private final Map<Integer, SocketLine> sockets = new HashMap<>();

    /** Keyed by the transfer with no time in it. */
    private final Map<Transfer, Long> sums = new HashMap<>();

    private Transfers(List<SocketLine> lines) {
        lines.forEach(line -> sockets.put(line.id(), line));
    }

    static List<Transfer> of(Accounts accounts, List<SocketLine> sockets) {
        Transfers transfers = new Transfers(sockets);
        accounts.allThreads()
                .forEach(thread -> transfers.add(thread.id(), thread.info().name(), thread.payer()));
        transfers.add(Work.IDLE, "idle time", accounts.payer(Work.IDLE));
        transfers.add(Work.KERNEL_THREAD, "kernel threads", accounts.payer(Work.KERNEL_THREAD));
        transfers.add(Work.OTHER_PROCESS, "other processes", accounts.payer(Work.OTHER_PROCESS));
        return transfers.largestFirst();
    }

    private void add(int payerId, String payer, PayerAccount account) {
        account.itemsNs().forEach((item, ns) -> {
            SocketLine socket = Objects.requireNonNull(sockets.get(item.socket().id()));
            if (socket.readers().isEmpty()) {
                add(new Transfer(payerId, payer, socket.id(), socket.endpoint(), item.cpu(), 0), ns);
            }
            for (SocketLine.Reader reader : socket.readers()) {
                if (reader.datagrams()
                        < SMALLEST_SHARE * socket.readers().get(0).datagrams()) {
                    break;
                }
                long share = (long) ((double) ns * reader.causedNs() / Math.max(1, socket.causedNs()));
                add(new Transfer(payerId, payer, reader.thread(), reader.name(), item.cpu(), 0), share);
            }
        });
    }

    private void add(Transfer between, long ns) {
        if (ns > 0 && between.payerId() != between.causerId()) {
            sums.merge(between, ns, Long::sum);
        }
    }

    private List<Transfer> largestFirst() {
        return sums.entrySet().stream()
                .map(sum -> {
                    Transfer t = sum.getKey();
                    return new Transfer(t.payerId(), t.payer(), t.causerId(), t.causer(), t.cpu(), sum.getValue());
                })
                .sorted(Comparator.comparingLong(Transfer::ns)
                        .reversed()
                        .thenComparingInt(Transfer::payerId)
                        .thenComparingInt(Transfer::causerId)
                        .thenComparingInt(Transfer::cpu))
                .toList();
    }
}
