package dev.irqledger.enforce;

import dev.irqledger.agent.counters.CountersException;
import dev.irqledger.agent.counters.CountersReader;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What an agent's counters said since the last poll: which thread read which sockets. Ids are the JVM's own. */
final class AgentReads implements CountersReader.Listener {
    private final Map<Integer, String> names = new HashMap<>();
    private final Map<Integer, Set<Long>> sockets = new HashMap<>();

    void poll(CountersReader counters) throws CountersException {
        names.clear();
        sockets.clear();
        counters.poll(this);
    }

    Optional<String> newName(int tid) {
        return Optional.ofNullable(names.get(tid));
    }

    Set<Long> socketsReadBy(int tid) {
        return sockets.getOrDefault(tid, Set.of());
    }

    @Override
    public void thread(int tid, String name) {
        names.put(tid, name);
    }

    @Override
    public void reads(int tid, long inode, long datagrams, long bytes, long fullReads) {
        sockets.computeIfAbsent(tid, key -> new HashSet<>()).add(inode);
    }

    @Override
    public void socket(long inode, String localAddress, int localPort, int requestedBufferBytes) {}

    @Override
    public void sends(int tid, long datagrams) {}

    @Override
    public void closed(long inode, long drops) {}

    @Override
    public void lost(long datagrams) {}
}
