package dev.irqledger.agent.tally;

import dev.irqledger.agent.counters.FlowCounters;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** One thread's use of one socket, whose Java object it refers to. */
final class Flow extends WeakReference<Object> {
    final Thread thread;

    /** Null if there was no room for them, or the kernel's name for the thread or the socket is unknown. */
    final @Nullable FlowCounters counters;

    /** The room that Netty gives each datagram. */
    int offeredBytes = Integer.MAX_VALUE;

    Flow(KnownSocket socket, Thread thread, @Nullable FlowCounters counters) {
        super(socket.get());
        this.thread = thread;
        this.counters = counters;
    }
}
