package dev.irqledger.ledger;

import dev.irqledger.trace.Header;
import dev.irqledger.trace.Sample;
import java.util.List;
import java.util.function.IntFunction;

/**
 * One sample, just booked. It holds only during the call that it is passed to.
 *
 * @param sockets those that had arrivals, reads, drops or a queue
 * @param payments all the receive work of the interval
 * @param threads finds the account of a tid in the sample
 */
public record Interval(
        Header header,
        Sample sample,
        List<SocketActivity> sockets,
        List<Payment> payments,
        IntFunction<ThreadAccount> threads) {

    /**
     * One socket in one interval.
     *
     * @param arrived packets that came, dropped ones included; without eBPF, the queue's part in it is an estimate
     */
    public record SocketActivity(
            SocketAccount socket, long arrived, long read, long dropped, long queuedBytes, long causedNs) {}
}
