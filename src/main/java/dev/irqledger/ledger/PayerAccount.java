package dev.irqledger.ledger;

import java.util.HashMap;
import java.util.Map;

/** What one payer paid, and for which sockets. */
final class PayerAccount {
    record Item(int cpu, SocketAccount socket) {}

    private Cost paid = Cost.ZERO;
    private Map<Item, Long> itemsNs = new HashMap<>();

    Cost paid() {
        return paid;
    }

    /** The larger parts of {@link #paid()}. */
    Map<Item, Long> itemsNs() {
        return itemsNs;
    }

    void pay(Cost cost) {
        paid = paid.plus(cost);
    }

    void itemise(int cpu, SocketAccount socket, long ns) {
        itemsNs.merge(new Item(cpu, socket), ns, Long::sum);
    }

    void absorb(PayerAccount other) {
        pay(other.paid);
        other.itemsNs.forEach((item, ns) -> itemise(item.cpu, item.socket, ns));
    }

    /** Lets go of sockets that have been folded into one. */
    void compact() {
        Map<Item, Long> before = itemsNs;
        itemsNs = new HashMap<>();
        before.forEach((item, ns) -> itemise(item.cpu, item.socket.current(), ns));
    }
}
