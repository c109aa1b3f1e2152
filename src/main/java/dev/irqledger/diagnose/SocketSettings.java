package dev.irqledger.diagnose;

import static dev.irqledger.units.Figures.count;
import static dev.irqledger.units.Figures.percent;
import static java.util.stream.Collectors.groupingBy;

import dev.irqledger.diagnose.Finding.Impact;
import dev.irqledger.diagnose.Finding.Kind;
import dev.irqledger.diagnose.Finding.Severity;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.SocketLine;
import java.util.List;
import java.util.Objects;

/** Finds buffers that are smaller than the application thinks: the kernel's, and the one that it reads into. */
final class SocketSettings implements Check {
    @Override
    public void conclude(Ledger ledger, Shortlist found) {
        long rmemMax = ledger.header().host().rmemMax();
        ledger.sockets().stream()
                .filter(socket -> grantedRequest(socket, rmemMax) < socket.requestedBufferBytes())
                .collect(groupingBy(SocketLine::requestedBufferBytes))
                .values()
                .forEach(alike -> found.add(clamped(alike, rmemMax)));
        ledger.sockets().stream().filter(socket -> socket.fullReads() > 0).forEach(socket -> found.add(cut(socket)));
    }

    /** Linux caps a request and then doubles it, so a buffer above the request may still have been cut. */
    private static long grantedRequest(SocketLine socket, long rmemMax) {
        long asked = socket.requestedBufferBytes();
        if (asked <= rmemMax) {
            return asked;
        }
        return socket.bufferBytes() > 0 ? socket.bufferBytes() / 2 : rmemMax > 0 ? rmemMax : asked;
    }

    private static Finding clamped(List<SocketLine> alike, long rmemMax) {
        SocketLine first = alike.get(0);
        long asked = first.requestedBufferBytes();
        long granted = grantedRequest(first, rmemMax);
        long dropped = alike.stream().mapToLong(SocketLine::dropped).sum();
        String who =
                "Socket " + first.endpoint() + (alike.size() > 1 ? " and " + count(alike.size() - 1) + " more" : "");
        return new Evidence(
                        Kind.BUFFER_CLAMPED,
                        who + " asked for a buffer of " + count(asked) + " bytes and got " + count(granted) + ".")
                .say("Linux caps SO_RCVBUF at net.core.rmem_max" + (rmemMax > 0 ? " (" + count(rmemMax) + ")" : "")
                        + " without an error. It then doubles the size for its own overhead, so ss shows "
                        + count(2 * granted) + " where the full request would show " + count(2 * asked) + ".")
                .say(dropped == 0 ? "Nothing was dropped." : count(dropped) + " datagrams were dropped.")
                .figure("localPort", first.localPort())
                .figure("requestedBytes", asked)
                .figure("grantedBytes", granted)
                .figure("kernelBufferBytes", 2 * granted)
                .figure("rmemMaxBytes", rmemMax)
                .advise("On the host, run 'sysctl -w net.core.rmem_max=" + asked
                        + "', and restart the application: the "
                        + "cap applies when the buffer is set. Raising rmem_default or udp_mem does not lift it.")
                .finding(dropped > 0 ? Severity.WARNING : Severity.NOTE, Impact.NONE);
    }

    private static Finding cut(SocketLine socket) {
        long reads = Math.max(socket.fullReads(), Objects.requireNonNullElse(socket.received(), 0L));
        boolean all = socket.fullReads() == reads;
        return new Evidence(
                        Kind.POSSIBLE_TRUNCATION,
                        "Datagrams read from socket " + socket.endpoint() + " may have been cut short.")
                .say(count(socket.fullReads()) + " of " + count(reads) + " reads ("
                        + percent((double) socket.fullReads(), (double) reads)
                        + ") filled the application's buffer exactly"
                        + (all ? ", with " + count(socket.bytes() / reads) + " bytes on average." : "."))
                .say("Java silently discards the rest of a longer datagram.")
                .figure("localPort", socket.localPort())
                .figure("fullReads", socket.fullReads())
                .figure("reads", reads)
                .advise("Read into a buffer at least one byte longer than the longest message; 65,536 bytes holds any.")
                .advise(
                        "Clear a reused ByteBuffer before each read. In Netty, whose default is 2,048 bytes, set a larger "
                                + "FixedRecvByteBufAllocator.")
                .finding(Severity.NOTE, Impact.NONE);
    }
}
