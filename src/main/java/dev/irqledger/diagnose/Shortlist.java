package dev.irqledger.diagnose;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The worst few findings of each kind, and a count of the rest. A thousand sockets with one fault are one problem. */
final class Shortlist {
    private static final int PER_KIND = 3;

    private final Map<Finding.Kind, List<Finding>> kept = new EnumMap<>(Finding.Kind.class);
    private long omitted;

    void add(Finding finding) {
        List<Finding> ofKind = kept.computeIfAbsent(finding.id(), kind -> new ArrayList<>());
        ofKind.add(finding);
        ofKind.sort(Finding.WORST_FIRST);
        if (ofKind.size() > PER_KIND) {
            ofKind.remove(PER_KIND);
            omitted++;
        }
    }

    void addAll(Shortlist other) {
        other.ranked().forEach(this::add);
        omitted += other.omitted;
    }

    List<Finding> ranked() {
        return kept.values().stream()
                .flatMap(List::stream)
                .sorted(Finding.WORST_FIRST)
                .toList();
    }

    long omitted() {
        return omitted;
    }
}
