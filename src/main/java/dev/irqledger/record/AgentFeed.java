package dev.irqledger.record;

import dev.irqledger.agent.counters.CountersException;
import dev.irqledger.agent.counters.CountersReader;
import dev.irqledger.trace.Reads;
import dev.irqledger.trace.TraceLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Passes what the agent counted to the watched threads and sockets. Broken counters cost only the reads. */
final class AgentFeed implements CountersReader.Listener, AutoCloseable {
    private final ThreadWatch threads;
    private final SocketWatch sockets;
    private final Consumer<String> warnings;
    private @Nullable CountersReader counters;
    private List<Reads> reads = new ArrayList<>();
    private long readDatagrams;
    private long lostDatagrams;
    private boolean counting;

    /** How much more this poll may count. A process that runs for months may have totals above the limit. */
    private long room;

    /** What one poll found. */
    record Counts(List<Reads> reads, long datagrams, long lostDatagrams) {}

    AgentFeed(Target target, ThreadWatch threads, SocketWatch sockets, Consumer<String> warnings) {
        this.threads = threads;
        this.sockets = sockets;
        this.warnings = warnings;
        try {
            counters = CountersReader.find(target.folder()).orElse(null);
        } catch (CountersException e) {
            giveUp(e);
        }
    }

    boolean present() {
        return counters != null;
    }

    /** Learns the threads and sockets, and drops what was counted so far. */
    void skipPast() {
        read();
    }

    Counts poll() {
        counting = true;
        reads = new ArrayList<>();
        readDatagrams = 0;
        lostDatagrams = 0;
        read();
        return new Counts(reads, readDatagrams, lostDatagrams);
    }

    private void read() {
        try {
            if (counters != null) {
                room = TraceLimits.COUNT;
                counters.poll(this);
                if (room < 0) {
                    throw CountersException.damaged("a count has leapt");
                }
            }
        } catch (CountersException e) {
            giveUp(e);
        }
    }

    private boolean fits(long count) {
        room = Math.max(-1, room - count);
        return room >= 0;
    }

    private void giveUp(CountersException e) {
        warnings.accept(e.getMessage() + "; reads are not counted from here on");
        close();
    }

    @Override
    public void thread(int tid, String name) {
        threads.byOwnTid(tid).name(name);
    }

    @Override
    public void socket(long inode, String localAddress, int localPort, int requestedBufferBytes) {
        sockets.changed(inode).hooked(localAddress, localPort, requestedBufferBytes);
    }

    @Override
    public void reads(int tid, long inode, long datagrams, long bytes, long fullReads) {
        if (counting && fits(datagrams + bytes + fullReads)) {
            WatchedThread thread = threads.byOwnTid(tid);
            thread.mention(datagrams);
            sockets.byInode(inode).readBy(thread);
            readDatagrams += datagrams;
            reads.add(new Reads(thread.tid(), inode, datagrams, bytes, fullReads));
        }
    }

    @Override
    public void sends(int tid, long datagrams) {
        if (counting && fits(datagrams)) {
            threads.byOwnTid(tid).sent(datagrams);
        }
    }

    @Override
    public void closed(long inode, long drops) {
        if (sockets.owns(inode) && fits(Math.max(0, drops))) {
            sockets.byInode(inode).closed(drops);
        }
    }

    @Override
    public void lost(long datagrams) {
        if (counting && fits(datagrams)) {
            lostDatagrams += datagrams;
        }
    }

    @Override
    public void close() {
        if (counters != null) {
            counters.close();
            counters = null;
        }
    }
}
