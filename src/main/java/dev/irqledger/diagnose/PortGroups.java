package dev.irqledger.diagnose;

import static dev.irqledger.units.Figures.count;
import static dev.irqledger.units.Figures.duration;
import static dev.irqledger.units.Figures.percent;

import dev.irqledger.diagnose.Finding.Impact;
import dev.irqledger.diagnose.Finding.Kind;
import dev.irqledger.diagnose.Finding.Severity;
import dev.irqledger.ledger.Interval;
import dev.irqledger.ledger.Interval.SocketActivity;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.SocketLine;
import dev.irqledger.trace.SocketInfo;
import dev.irqledger.trace.SocketSample;
import dev.irqledger.trace.Source;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds sockets that share an address and port, and not the load. Shares are compared only over a time in which the
 * group did not change, so a port that is closed and opened again is no group.
 */
final class PortGroups implements Check {
    private static final long LEAST_DATAGRAMS = 500;

    /** Longer than the recorder can take to notice that a socket has closed. */
    private static final int LEAST_SAMPLES = 4;

    private final Map<String, Group> byEndpoint = new HashMap<>();
    private final Map<Long, Group> byInode = new HashMap<>();
    private final Shortlist ofClosed = new Shortlist();
    private long samples;
    private long timeNs;

    private final class Group {
        final String endpoint;
        final int port;
        final Set<Long> members = new HashSet<>();
        Map<Long, Long> arrivals = new HashMap<>();
        long dropped;
        long sinceSample;
        long sinceNs;

        @Nullable
        Finding worst;

        Group(String endpoint, int port) {
            this.endpoint = endpoint;
            this.port = port;
        }

        /** Call before the members change. */
        void restart() {
            worst = worstSoFar().orElse(null);
            arrivals = new HashMap<>();
            dropped = 0;
            sinceSample = samples;
            sinceNs = timeNs;
        }

        Optional<Finding> worstSoFar() {
            long total = arrivals.values().stream().mapToLong(Long::longValue).sum();
            long most =
                    arrivals.values().stream().mapToLong(Long::longValue).max().orElse(0);
            double fair = (double) total / members.size();
            // Twice the fair share, or three quarters of a pair's; and more than chance gives a large group.
            boolean skewed = total >= LEAST_DATAGRAMS
                    && samples - sinceSample >= LEAST_SAMPLES
                    && most >= Math.min(2 * fair, 0.75 * total)
                    && most >= fair + 5 * Math.sqrt(fair) + 10;
            boolean larger = worst == null || total > worst.figures().getOrDefault("datagrams", 0L);
            return skewed && larger ? Optional.of(finding(total, most)) : Optional.ofNullable(worst);
        }

        private Finding finding(long total, long most) {
            int idle = members.size() - arrivals.size();
            return new Evidence(
                            Kind.REUSEPORT_SKEW,
                            "One of the " + members.size() + " sockets on " + endpoint + " got "
                                    + percent((double) most, (double) total) + " of their datagrams.")
                    .say("It got " + count(most) + " of " + count(total) + " in " + duration(timeNs - sinceNs)
                            + ", where a fair share is " + count(total / members.size())
                            + (idle == 0 ? "" : "; " + idle + " of the sockets got none") + ". The group dropped "
                            + (dropped == 0 ? "none" : count(dropped)) + ".")
                    .figure("localPort", port)
                    .figure("sockets", members.size())
                    .figure("idleSockets", idle)
                    .figure("datagrams", total)
                    .figure("busiestDatagrams", most)
                    .advise(
                            "SO_REUSEPORT picks a socket by the sender's address and port, so more sockets cannot split "
                                    + "one flow. Send from more source ports, or have one reader hand the datagrams to a pool.")
                    .finding(dropped > 0 ? Severity.WARNING : Severity.NOTE, Impact.NONE);
        }
    }

    void describe(SocketInfo socket) {
        String endpoint = SocketLine.endpoint(socket.localAddress(), socket.localPort());
        Group known = byInode.get(socket.inode());
        if (known != null && known.endpoint.equals(endpoint)) {
            return;
        }
        leave(socket.inode());
        if (socket.localPort() != 0) {
            Group group = byEndpoint.computeIfAbsent(endpoint, name -> new Group(name, socket.localPort()));
            group.restart();
            group.members.add(socket.inode());
            byInode.put(socket.inode(), group);
        }
    }

    private void leave(long inode) {
        Group group = byInode.remove(inode);
        if (group != null) {
            group.restart();
            group.members.remove(inode);
            if (group.members.isEmpty()) {
                byEndpoint.remove(group.endpoint);
                group.worstSoFar().ifPresent(ofClosed::add);
            }
        }
    }

    @Override
    public void observe(Interval interval) {
        samples++;
        timeNs = interval.sample().timeNs();
        boolean measured = interval.header().source() == Source.EBPF;
        for (SocketActivity socket : interval.sockets()) {
            SocketInfo info = socket.socket().info();
            Group group = byInode.get(info.inode());
            // Without eBPF the queue's part in the arrivals is a guess, so it is left out.
            long arrived = measured ? socket.arrived() : info.hooked() ? socket.read() + socket.dropped() : 0;
            if (group != null && group.members.size() > 1 && arrived > 0) {
                group.arrivals.merge(info.inode(), arrived, Long::sum);
                group.dropped += socket.dropped();
            }
        }
        for (SocketSample socket : interval.sample().sockets()) {
            if (socket.closed()) {
                leave(socket.inode());
            }
        }
    }

    @Override
    public void conclude(Ledger ledger, Shortlist found) {
        found.addAll(ofClosed);
        byEndpoint.values().forEach(group -> group.worstSoFar().ifPresent(found::add));
    }
}
