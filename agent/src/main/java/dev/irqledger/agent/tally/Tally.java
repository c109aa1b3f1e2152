package dev.irqledger.agent.tally;

import dev.irqledger.agent.bridge.Bridge;
import dev.irqledger.agent.counters.CountersWriter;
import dev.irqledger.agent.counters.FlowCounters;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Counts what the hooks see. After a thread's first datagram on a socket, counting is a table lookup and a few
 * stores: no lock, no allocation and no system call.
 */
public final class Tally extends Bridge {
    private static final Path THREAD_SELF = Path.of("/proc/thread-self");

    private final SocketIndex index = new SocketIndex();
    private final Registry registry;
    private final FinalDrops finalDrops = new FinalDrops();
    private final TidMatcher tidMatcher = new TidMatcher();
    private final AtomicLong lost = new AtomicLong();

    public Tally(CountersWriter writer) {
        registry = new Registry(writer, index);
        FlowCache.clear();
    }

    /** Once the hooks are gone: lets go of the application's threads and of the counters' memory. */
    public void release() {
        FlowCache.clear();
    }

    /** Publishes the calling platform thread's name, though it may never touch a socket. */
    public void introduceCurrentThread() throws IOException {
        registry.putThread(Thread.currentThread(), currentTid());
    }

    /** The upkeep that the hooks leave out: names, the overflow count, and the slots of what has gone. */
    public void sweep() {
        registry.sweep(lost.get());
    }

    /** Publishes the names of threads that use no socket. */
    public synchronized void introduceOtherThreads() {
        tidMatcher.match(registry.tids()).forEach(registry::putThread);
    }

    @Override
    protected void onRead(Object owner, long bytes, long capacity) {
        Flow flow = flow(owner);
        if (flow.counters == null) {
            lost.incrementAndGet();
        } else {
            flow.counters.read(bytes, bytes > 0 && bytes == (capacity == OFFERED ? flow.offeredBytes : capacity));
        }
    }

    @Override
    protected void onSends(Object owner, int datagrams) {
        FlowCounters counters = flow(owner).counters;
        if (counters != null) {
            counters.sent(datagrams);
        }
    }

    @Override
    protected void onOffered(Object owner, int capacity) {
        flow(owner).offeredBytes = capacity;
    }

    @Override
    protected void onAddressChanged(Object owner) {
        identify(owner);
    }

    @Override
    protected void onBufferRequested(Object owner, int bytes) {
        registry.putRequestedBuffer(socket(owner), bytes);
    }

    @Override
    protected void onClosing(Object owner) {
        KnownSocket socket = registry.find(owner);
        if (socket != null) {
            SocketIdentity identity = socket.identity;
            boolean wanted = registry.mayHaveDropped(socket);
            registry.close(socket, wanted && identity != null ? finalDrops.of(identity.inode()) : FinalDrops.UNKNOWN);
        }
    }

    private KnownSocket socket(Object owner) {
        KnownSocket socket = index.find(owner);
        return socket != null ? socket : identify(owner);
    }

    private KnownSocket identify(Object owner) {
        SocketIdentity identity;
        try {
            identity = SocketIdentity.of(owner);
        } catch (IOException | ReflectiveOperationException | RuntimeException e) {
            // Its datagrams are then counted as lost.
            identity = null;
        }
        return registry.putSocket(owner, identity);
    }

    private Flow flow(Object owner) {
        Flow flow = FlowCache.find(owner, Carriers.current());
        return flow != null ? flow : flowOn(socket(owner));
    }

    /** A virtual thread may move to another carrier wherever it blocks, so the carrier is asked for after each step. */
    private Flow flowOn(KnownSocket socket) {
        while (true) {
            Thread carrier = Carriers.current();
            Flow flow = socket.flowOf(carrier);
            if (flow != null) {
                return flow;
            }
            firstUse(socket, carrier);
        }
    }

    private void firstUse(KnownSocket socket, Thread carrier) {
        try {
            int tid = currentTid();
            if (Carriers.current() == carrier) {
                registry.addFlow(socket, carrier, tid);
            }
        } catch (IOException | RuntimeException e) {
            registry.addUncountedFlow(socket, carrier);
        }
    }

    private static int currentTid() throws IOException {
        String link = Files.readSymbolicLink(THREAD_SELF).toString();
        return Integer.parseInt(link, link.lastIndexOf('/') + 1, link.length(), 10);
    }
}
