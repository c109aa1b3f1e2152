package dev.irqledger.agent.counters;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.locks.LockSupport;

/**
 * Reads an agent's counters from another process, which it does not trust. It never writes, so any number of readers
 * can follow one agent, and it goes on working after the application has died. Not thread-safe.
 */
public final class CountersReader implements Closeable {
    private static final int MAX_TID = 1 << 22;
    private static final long MAX_COUNT = 1L << 60;
    private static final int STARTING_ATTEMPTS = 25;
    private static final long STARTING_PAUSE_NS = 20_000_000;

    // What has been reported of each flow slot, as longs.
    private static final int EARLIER = 0;
    private static final int DATAGRAMS = 1;
    private static final int BYTES = 2;
    private static final int FULL_READS = 3;
    private static final int SENDS = 4;
    private static final int REPORTED_LONGS = 5;

    /**
     * Receives what changed. A thread and a socket are described before their reads, and a socket closes after them.
     * Thread ids are those of the JVM's own PID namespace.
     */
    public interface Listener {
        /** A thread is new or renamed. */
        void thread(int tid, String name);

        /** A socket is new or changed. The requested buffer is 0 if SO_RCVBUF was not seen being set. */
        void socket(long inode, String localAddress, int localPort, int requestedBufferBytes);

        /** Reads since the last poll. Full reads filled their buffer exactly, and may have been cut short. */
        void reads(int tid, long inode, long datagrams, long bytes, long fullReads);

        /** Sends since the last poll. A thread that uses several sockets is reported once for each. */
        void sends(int tid, long datagrams);

        /** A socket was closed, with the kernel's count of all its drops, or -1 if that was not read. */
        void closed(long inode, long drops);

        /** Datagrams that were read, but whose thread and socket cannot be told. */
        void lost(long datagrams);
    }

    private record Closed(long inode, long drops) {}

    private final RandomAccessFile file;
    private final ByteBuffer header = ByteBuffer.allocate(Layout.HEADER_BYTES).order(Layout.ORDER);
    private final TableCopy threads;
    private final TableCopy sockets;
    private final TableCopy flows;
    private final Queue<Closed> closings = new ArrayDeque<>();
    private long[] openInodes = new long[0];
    private long[] reported = new long[0];
    private long knownChanges;
    private long knownLost;

    CountersReader(RandomAccessFile file) {
        this.file = file;
        threads = new TableCopy(Table.THREADS, file);
        sockets = new TableCopy(Table.SOCKETS, file);
        flows = new TableCopy(Table.FLOWS, file);
    }

    /**
     * Opens the counters among a process's descriptors; empty if it has no agent or is gone.
     *
     * @param procPid the process's folder, {@code /proc/PID}
     */
    public static Optional<CountersReader> find(Path procPid) throws CountersException {
        Optional<CountersReader> found = CountersLocator.open(procPid).map(CountersReader::new);
        if (found.isPresent()) {
            found.get().awaitHeader();
        }
        return found;
    }

    /** Whether the agent was attached to a running JVM, rather than started with it. */
    public boolean isAttached() {
        return header.getLong(Layout.HEADER_ATTACHED) != 0;
    }

    /** Reports what changed since the previous poll; the first poll counts from the agent's start. */
    public void poll(Listener listener) throws CountersException {
        try {
            checkSize();
            describe(listener);
            // Only a socket that closed before the flows are copied has its last reads in that copy.
            int closedBefore = closings.size();
            flows.load(header);
            describe(listener);
            count(listener);
            for (int i = 0; i < closedBefore; i++) {
                Closed closed = closings.remove();
                listener.closed(closed.inode(), closed.drops());
            }
        } catch (IOException e) {
            throw explain(e);
        }
    }

    @Override
    public void close() {
        CountersLocator.closeQuietly(file);
    }

    /** An agent that is just starting has opened its file, but not yet filled it. */
    private void awaitHeader() throws CountersException {
        for (int attempt = 1; ; attempt++) {
            try {
                checkSize();
                readHeader();
                return;
            } catch (IOException e) {
                if (attempt == STARTING_ATTEMPTS) {
                    close();
                    throw explain(e);
                }
                LockSupport.parkNanos(STARTING_PAUSE_NS);
            }
        }
    }

    private static CountersException explain(IOException e) {
        if (e instanceof CountersException explained) {
            return explained;
        }
        return e instanceof EOFException
                ? CountersException.damaged("the file is truncated")
                : new CountersException("cannot read the agent's counters: " + e.getMessage(), e);
    }

    private void checkSize() throws IOException {
        if (file.length() < Table.FILE_BYTES) {
            throw new EOFException();
        }
    }

    private void readHeader() throws IOException {
        file.seek(0);
        file.readFully(header.array());
        long magic = header.getLong(Layout.HEADER_MAGIC);
        if (magic >>> Byte.SIZE != Layout.MAGIC >>> Byte.SIZE) {
            throw CountersException.damaged("the header is garbage");
        }
        if (magic != Layout.MAGIC) {
            throw new CountersException(
                    "the agent is of another irqledger version; use the irqledger.jar that came with it");
        }
    }

    private void describe(Listener listener) throws IOException {
        readHeader();
        long changes = header.getLong(Layout.HEADER_CHANGES);
        if (changes == knownChanges) {
            return;
        }
        knownChanges = changes;
        threads.load(header);
        for (int slot = 0; slot < threads.used(); slot++) {
            if (threads.acceptNew(slot)) {
                int length = threads.getInt(slot, Layout.THREAD_NAME_LENGTH, 0, Layout.MAX_NAME_BYTES);
                String name = new String(threads.getBytes(slot, Layout.THREAD_NAME, length), StandardCharsets.UTF_8);
                listener.thread(threads.getInt(slot, Layout.THREAD_TID, 1, MAX_TID), name);
            }
        }
        sockets.load(header);
        if (openInodes.length < sockets.room()) {
            openInodes = Arrays.copyOf(openInodes, sockets.room());
        }
        for (int slot = 0; slot < sockets.used(); slot++) {
            if (sockets.acceptNew(slot)) {
                describeSocket(slot, listener);
            }
        }
    }

    private void describeSocket(int slot, Listener listener) throws IOException {
        long inode = sockets.getLong(slot, Layout.SOCKET_INODE, 1, Long.MAX_VALUE);
        if (openInodes[slot] != 0 && openInodes[slot] != inode) {
            closings.add(new Closed(openInodes[slot], -1));
        }
        int addressLength = sockets.getInt(slot, Layout.SOCKET_ADDRESS_LENGTH, 4, 16);
        listener.socket(
                inode,
                InetAddress.getByAddress(sockets.getBytes(slot, Layout.SOCKET_ADDRESS, addressLength))
                        .getHostAddress(),
                sockets.getInt(slot, Layout.SOCKET_PORT, 0, 65_535),
                sockets.getInt(slot, Layout.SOCKET_REQUESTED_BUFFER, 0, Integer.MAX_VALUE));
        boolean closed = sockets.getInt(slot, Layout.SOCKET_CLOSED, 0, 1) == 1;
        if (closed) {
            closings.add(new Closed(inode, sockets.getLong(slot, Layout.SOCKET_DROPS, -1, MAX_COUNT)));
        }
        openInodes[slot] = closed ? 0 : inode;
    }

    private void count(Listener listener) throws IOException {
        if (reported.length < flows.room() * REPORTED_LONGS) {
            reported = Arrays.copyOf(reported, flows.room() * REPORTED_LONGS);
        }
        long overflow = TableCopy.inRange(header.getLong(Layout.HEADER_LOST), knownLost, MAX_COUNT);
        long lost = overflow - knownLost;
        knownLost = overflow;
        for (int slot = 0; slot < flows.used(); slot++) {
            if (flows.acceptNew(slot)) {
                lost = TableCopy.inRange(lost + beginFlow(slot), 0, MAX_COUNT);
            }
            if (flows.isKnown(slot)) {
                countFlow(slot, listener);
            }
        }
        if (lost > 0) {
            listener.lost(lost);
        }
    }

    /** Forgets the slot's previous tenant, and returns how many datagrams went by unseen. */
    private long beginFlow(int slot) throws CountersException {
        int at = slot * REPORTED_LONGS;
        long earlier = flows.getLong(slot, Layout.FLOW_EARLIER, 0, MAX_COUNT);
        long missed = Math.max(0, earlier - reported[at + EARLIER] - reported[at + DATAGRAMS]);
        Arrays.fill(reported, at, at + REPORTED_LONGS, 0);
        reported[at + EARLIER] = earlier;
        return missed;
    }

    private void countFlow(int slot, Listener listener) throws CountersException {
        long datagrams = advance(slot, Layout.FLOW_DATAGRAMS, DATAGRAMS);
        if (datagrams > 0) {
            listener.reads(
                    flows.getInt(slot, Layout.FLOW_TID, 1, MAX_TID),
                    flows.getLong(slot, Layout.FLOW_INODE, 1, Long.MAX_VALUE),
                    datagrams,
                    advance(slot, Layout.FLOW_BYTES, BYTES),
                    advance(slot, Layout.FLOW_FULL_READS, FULL_READS));
        }
        long sends = advance(slot, Layout.FLOW_SENDS, SENDS);
        if (sends > 0) {
            listener.sends(flows.getInt(slot, Layout.FLOW_TID, 1, MAX_TID), sends);
        }
    }

    private long advance(int slot, int field, int counter) throws CountersException {
        int at = slot * REPORTED_LONGS + counter;
        long delta = Math.max(0, flows.getLong(slot, field, 0, MAX_COUNT) - reported[at]);
        reported[at] += delta;
        return delta;
    }
}
