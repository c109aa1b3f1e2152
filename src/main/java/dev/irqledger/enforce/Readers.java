package dev.irqledger.enforce;

import dev.irqledger.agent.counters.CountersReader;
import dev.irqledger.host.control.NetDevice;
import dev.irqledger.host.control.SchedulingClass;
import dev.irqledger.host.proc.BlockedCall;
import dev.irqledger.host.proc.ProcessClock;
import dev.irqledger.host.proc.ProcessFiles;
import dev.irqledger.host.proc.ThreadFiles;
import dev.irqledger.host.proc.UdpSockets;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Follows the threads of a process that read from a device. The agent shows those that have read, and procfs those
 * that are waiting to: a new reader needs its priority before the first packet can reach it.
 */
final class Readers implements AutoCloseable {
    /** A thread that has neither read a socket nor waited for it for this long no longer counts as its reader. */
    private static final long MEMORY_NS = 30_000_000_000L;

    /** Addresses, and whether an agent has been attached, change seldom and are dear to look up. */
    private static final long SURVEY_NS = 5_000_000_000L;

    private final Path process;
    private final NetDevice device;
    private final ProcessFiles files;
    private final ProcessClock clock;
    private final UdpSockets sockets;
    private final AgentReads agentReads = new AgentReads();
    private final Map<Integer, Followed> threads = new TreeMap<>();
    private final Map<Long, Integer> fedPorts = new HashMap<>();
    private Set<String> foreignAddresses = Set.of();
    private @Nullable CountersReader agent;
    private long nextSurveyNs = System.nanoTime();

    private static final class Followed {
        final ThreadFiles files;
        final Map<Long, Long> lastSeenNs = new HashMap<>();
        List<Long> awaited = List.of();
        boolean looked;
        String name;

        Followed(ThreadFiles files) {
            this.files = files;
            files.sampleStatus();
            name = files.comm();
        }
    }

    Readers(Path process, NetDevice device) {
        this.process = process;
        this.device = device;
        files = new ProcessFiles(process);
        clock = new ProcessClock(process);
        sockets = new UdpSockets(process);
    }

    boolean processAlive() {
        clock.sample();
        return clock.threads() > 0;
    }

    boolean hasAgent() {
        return agent != null;
    }

    List<Reader> look() throws IOException {
        long nowNs = System.nanoTime();
        if (nowNs - nextSurveyNs >= 0) {
            nextSurveyNs = nowNs + SURVEY_NS;
            foreignAddresses = device.addressesOfOthers();
            agent = agent != null ? agent : CountersReader.find(process).orElse(null);
        }
        if (agent != null) {
            agentReads.poll(agent);
        }
        fedPorts.clear();
        sockets.sample(socket -> {
            if (isFed(socket.localAddress())) {
                fedPorts.put(socket.inode(), socket.localPort());
            }
        });
        for (int tid : files.tids()) {
            threads.computeIfAbsent(tid, key -> new Followed(files.thread(tid)));
        }
        List<Reader> readers = new ArrayList<>();
        for (Followed thread : List.copyOf(threads.values())) {
            if (thread.files.sample()) {
                update(thread, nowNs);
                asReader(thread).ifPresent(readers::add);
            } else {
                thread.files.close();
                threads.remove(thread.files.tid());
            }
        }
        return readers;
    }

    /** The ports of the process's sockets that the device feeds, but that no thread was seen to read. */
    List<Integer> portsWithoutReader() throws IOException {
        return files.socketInodes().stream()
                .filter(inode -> threads.values().stream().noneMatch(thread -> thread.lastSeenNs.containsKey(inode)))
                .flatMap(inode -> Optional.ofNullable(fedPorts.get(inode)).stream())
                .distinct()
                .sorted()
                .toList();
    }

    private boolean isFed(String address) {
        return !address.startsWith("127.") && !address.equals("0:0:0:0:0:0:0:1") && !foreignAddresses.contains(address);
    }

    private void update(Followed thread, long nowNs) {
        // A thread that has not run since the last look is still in the same call.
        if (thread.files.cpuNs() > 0 || thread.files.timeslices() > 0 || !thread.looked) {
            thread.looked = true;
            thread.awaited = BlockedCall.awaitedSockets(process.resolve("task/" + thread.files.tid()));
        }
        thread.awaited.forEach(inode -> thread.lastSeenNs.put(inode, nowNs));
        int ownTid = thread.files.namespaceTid();
        agentReads.socketsReadBy(ownTid).forEach(inode -> thread.lastSeenNs.put(inode, nowNs));
        thread.name = agentReads.newName(ownTid).orElse(thread.name);
        thread.lastSeenNs
                .entrySet()
                .removeIf(seen -> !fedPorts.containsKey(seen.getKey()) || nowNs - seen.getValue() > MEMORY_NS);
    }

    private Optional<Reader> asReader(Followed thread) {
        ThreadFiles stat = thread.files;
        if (thread.lastSeenNs.isEmpty() || !stat.sampleStat()) {
            return Optional.empty();
        }
        return Optional.of(new Reader(
                stat.tid(),
                thread.name,
                Priorities.of(new SchedulingClass(stat.policy(), stat.realTimePriority(), stat.nice())),
                thread.lastSeenNs.keySet().stream()
                        .map(fedPorts::get)
                        .distinct()
                        .sorted()
                        .toList()));
    }

    @Override
    public void close() {
        threads.values().forEach(thread -> thread.files.close());
        sockets.close();
        clock.close();
        if (agent != null) {
            agent.close();
        }
    }
}
