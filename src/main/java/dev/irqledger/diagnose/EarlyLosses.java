package dev.irqledger.diagnose;

import static dev.irqledger.units.Figures.count;
import static dev.irqledger.units.Figures.decimal;

import dev.irqledger.diagnose.Finding.Impact;
import dev.irqledger.diagnose.Finding.Kind;
import dev.irqledger.diagnose.Finding.Severity;
import dev.irqledger.ledger.Interval;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.trace.CpuSample;
import dev.irqledger.trace.NetSample;
import dev.irqledger.trace.Sample;

/** Finds packets lost on the way to any socket: at a device, in a CPU's backlog, or in the IP layer. */
final class EarlyLosses implements Check {
    private final Layer device = new Layer();
    private final Layer backlog = new Layer();
    private final Layer ip = new Layer();
    private double devicePackets;
    private double loopbackPackets;
    private double udpSent;

    /** One place's losses, counted in seconds that had several: devices also drop stray frames, such as LLDP's. */
    private static final class Layer {
        private static final long WINDOW_NS = 1_000_000_000;
        private static final int LEAST_IN_WINDOW = 10;

        long lost;
        long firstAtNs;
        private long windowEndNs;
        private long inWindow;

        void add(long timeNs, long packets) {
            if (packets == 0) {
                return;
            } else if (timeNs >= windowEndNs) {
                windowEndNs = timeNs + WINDOW_NS;
                inWindow = 0;
            }
            long before = inWindow;
            inWindow += packets;
            if (inWindow >= LEAST_IN_WINDOW) {
                firstAtNs = lost == 0 ? timeNs : firstAtNs;
                lost += before >= LEAST_IN_WINDOW ? packets : inWindow;
            }
        }
    }

    @Override
    public void observe(Interval interval) {
        Sample sample = interval.sample();
        NetSample net = sample.net();
        long backlogDrops = 0;
        for (CpuSample cpu : sample.cpus()) {
            backlogDrops += cpu.backlogDrops();
        }
        backlog.add(sample.timeNs(), backlogDrops);
        // A packet that finds the backlog full is counted against its device too.
        device.add(sample.timeNs(), Math.max(0, net.nicDrops() - backlogDrops));
        ip.add(sample.timeNs(), net.ipDrops());
        devicePackets += net.nicPackets() + net.nicDrops();
        loopbackPackets += net.loopbackPackets();
        udpSent += net.udpOut();
    }

    @Override
    public void conclude(Ledger ledger, Shortlist found) {
        if (device.lost > 0) {
            found.add(finding(
                    device,
                    "at a network device",
                    "nicDrops",
                    "See which counter grows in 'ethtool -S DEV' and 'ip -s -s link'. If it is missed or fifo, the "
                            + "receive ring was full: enlarge it with 'ethtool -G DEV rx N', or add queues with 'ethtool -L DEV combined N'. "
                            + "If it is dropped, look for an MTU or VLAN that differs from the sender's."));
        }
        // The backlogs serve the whole host. With only loopback traffic, the loss is ours only if sends went missing.
        if (backlog.lost > 0 && (devicePackets > 0 || udpSent - loopbackPackets >= backlog.lost / 2.0)) {
            found.add(finding(
                    backlog,
                    "in a CPU's backlog",
                    "backlogDrops",
                    "Raise net.core.netdev_max_backlog (1000 by default), or spread the work over more CPUs with the "
                            + "queue's rps_cpus."));
        }
        if (ip.lost > 0) {
            found.add(finding(
                    ip,
                    "in the IP layer",
                    "ipDrops",
                    "See which counter grows in 'nstat -asz | grep Ip'. If it is ReasmFails, keep datagrams within the path's "
                            + "MTU, or raise net.ipv4.ipfrag_high_thresh (net.ipv6.ip6frag_high_thresh)."));
        }
    }

    private Finding finding(Layer layer, String where, String figure, String remedy) {
        long passed = (long) (devicePackets + loopbackPackets);
        return new Evidence(
                        Kind.LOST_BEFORE_SOCKET,
                        count(layer.lost) + " packets were lost " + where + ", before any socket.")
                .say("The loss began " + decimal(layer.firstAtNs / 1e9, 1) + " s into the recording, in which the "
                        + "network namespace's devices saw " + count(passed) + " packets.")
                .say("The kernel does not say whose the lost ones were.")
                .figure(figure, layer.lost)
                .figure("packets", passed)
                .figure("firstAtNs", layer.firstAtNs)
                .advise("No socket buffer can help.")
                .advise(remedy)
                .finding(Severity.ofLoss(layer.lost, passed), new Impact(layer.lost, 0));
    }
}
