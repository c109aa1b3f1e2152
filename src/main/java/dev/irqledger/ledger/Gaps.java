package dev.irqledger.ledger;

import dev.irqledger.trace.Header;
import dev.irqledger.trace.Reads;
import dev.irqledger.trace.Sample;
import dev.irqledger.units.Figures;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Collects what a recording did not see, so that silence never looks like no traffic. */
final class Gaps {
    private static final int MAX_WARNINGS = 100;
    private static final int MAX_SOCKETS_NAMED = 5;

    private final Set<String> recorded = new LinkedHashSet<>();
    private long lostDatagrams;
    private long lostWorkNs;
    private long earlyDatagrams;
    private long unseenReads;

    void warn(String message) {
        if (recorded.size() < MAX_WARNINGS) {
            recorded.add(message);
        }
    }

    void observe(Sample sample) {
        lostDatagrams = Math.addExact(lostDatagrams, sample.lostDatagrams());
        lostWorkNs = Math.addExact(lostWorkNs, sample.lostWorkNs());
        long read = 0;
        for (Reads reads : sample.reads()) {
            read += reads.datagrams();
        }
        if (sample.durationNs() == 0) {
            earlyDatagrams += read;
        } else {
            unseenReads += sample.net().udpIn() - read;
        }
    }

    long lostDatagrams() {
        return lostDatagrams;
    }

    long lostWorkNs() {
        return lostWorkNs;
    }

    /** Remarks that belong with the method, as nothing went wrong. */
    List<String> notes() {
        return earlyDatagrams == 0
                ? List.of()
                : List.of(Figures.count(earlyDatagrams) + " datagrams were read before the recorder was up: "
                        + "they are counted, but their receive work is not.");
    }

    List<String> warnings(Header header, List<SocketLine> sockets) {
        List<String> warnings = new ArrayList<>(recorded);
        List<SocketLine> unhooked =
                sockets.stream().filter(socket -> !socket.hooked()).toList();
        if (!header.agent()) {
            warnings.add("the process ran without the agent, so no socket's readers are known" + unseen(unhooked));
        } else if (!unhooked.isEmpty()) {
            String names = unhooked.stream()
                    .limit(MAX_SOCKETS_NAMED)
                    .map(SocketLine::endpoint)
                    .collect(Collectors.joining(", ", "", unhooked.size() > MAX_SOCKETS_NAMED ? " and others" : ""));
            warnings.add("no hook sees " + names + ", which native code may be reading, or which has been idle "
                    + "since an attach" + unseen(unhooked));
        }
        if (lostDatagrams > 0) {
            warnings.add(Figures.count(lostDatagrams) + " datagrams are missing from the threads' and sockets' "
                    + "counts: the agent's counters were full, or /proc was closed to it");
        }
        if (lostWorkNs > 0) {
            warnings.add(Figures.duration(lostWorkNs) + " of receive work is missing: an eBPF map was full");
        }
        return warnings;
    }

    private String unseen(List<SocketLine> unhooked) {
        if (unhooked.stream().allMatch(socket -> socket.received() != null)) {
            return "";
        }
        return "; " + Figures.count(Math.max(0, unseenReads)) + " datagrams were read unseen in this network "
                + "namespace, and only source=ebpf can tell whose they were";
    }
}
