package dev.irqledger.sim;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A socket in a run: a finite buffer of arrival times, and the readers that share it. */
final class Socket {
    final String name;
    final int index;
    final long packetNs;
    final boolean foreign;
    private final PacketFifo buffer;
    Reader[] readers = {};

    /** The rank of the highest reader; 0 with none. */
    int ownerRank;

    long offered;
    long delivered;
    long droppedAtRing;
    long droppedAtSocket;
    long causedNs;
    int mostQueued;

    /** The reader that IA counts this socket's packets against: the last one to be woken for it or to read it. */
    private int owner;

    Socket(SocketSpec spec, Costs costs) {
        name = spec.name;
        index = spec.index;
        foreign = spec.foreign;
        packetNs = spec.packetNs > 0 ? spec.packetNs : costs.packetNs;
        buffer = new PacketFifo(spec.capacity);
    }

    /** Returns the reader's number among this socket's readers. */
    int add(Reader reader, int rank) {
        readers = Arrays.copyOf(readers, readers.length + 1);
        readers[readers.length - 1] = reader;
        ownerRank = Math.max(ownerRank, rank);
        return readers.length - 1;
    }

    /** Returns the task that the next packet would wake. */
    @Nullable
    Task sleeper() {
        int waiting = firstWaiting();
        return waiting < 0 || readers[waiting].task.runnable ? null : readers[waiting].task;
    }

    void receive(long arrivalNs, long nowNs) {
        if (buffer.offer(arrivalNs)) {
            mostQueued = Math.max(mostQueued, buffer.size());
            int waiting = firstWaiting();
            if (waiting >= 0) {
                owner = waiting;
                readers[waiting].dataReady(nowNs);
            }
        } else {
            droppedAtSocket++;
        }
        if (readers.length > 0) {
            readers[owner].task.account.caused(1);
        }
    }

    /** Starts after the last owner, so that a pool's readers take turns as on a wait queue. */
    private int firstWaiting() {
        int candidate = owner;
        for (int tried = 0; tried < readers.length; tried++) {
            candidate = candidate + 1 == readers.length ? 0 : candidate + 1;
            if (readers[candidate].waiting) {
                return candidate;
            }
        }
        return -1;
    }

    int queued() {
        return buffer.size();
    }

    /** Returns the arrival time of the oldest datagram. */
    long take(int reader) {
        owner = reader;
        delivered++;
        return buffer.take();
    }
}
