package dev.irqledger.ledger;

import dev.irqledger.input.BadInputException;
import dev.irqledger.trace.SocketInfo;
import dev.irqledger.trace.ThreadInfo;
import dev.irqledger.trace.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every account, found by tid or inode. So that churn cannot exhaust memory, only so many ended threads and closed
 * sockets keep an account of their own; later ones are folded into one of each kind.
 */
final class Accounts {
    /** The most threads, and the most sockets, that may exist at one time. */
    static final int MAX_ALIVE = 50_000;

    private static final int FOLDS_BETWEEN_COMPACTIONS = 1024;

    private final int keptEnded;
    private final boolean measured;
    private final Map<Integer, ThreadAccount> threads = new HashMap<>();
    private final Map<Long, SocketAccount> sockets = new HashMap<>();
    private final List<ThreadAccount> endedThreads = new ArrayList<>();
    private final List<SocketAccount> closedSockets = new ArrayList<>();
    private final Map<Integer, PayerAccount> outsiders = Map.of(
            Work.IDLE, new PayerAccount(),
            Work.KERNEL_THREAD, new PayerAccount(),
            Work.OTHER_PROCESS, new PayerAccount());
    private final Map<Boolean, SocketAccount> foldedSocketsByHooked = new HashMap<>();
    private @Nullable ThreadAccount foldedThreads;
    private int nextId = 1;
    private int folds;

    Accounts(int keptEnded, boolean measured) {
        this.keptEnded = keptEnded;
        this.measured = measured;
    }

    void describe(ThreadInfo info) {
        ThreadAccount known = threads.get(info.tid());
        if (known != null && known.info().startTicks() != info.startTicks()) {
            end(info.tid());
        }
        thread(info.tid()).describe(info);
    }

    ThreadAccount thread(int tid) {
        ThreadAccount thread = threads.get(tid);
        if (thread == null) {
            checkRoom(threads, "threads");
            thread = new ThreadAccount(nextId++, unnamed(tid, "tid " + tid));
            threads.put(tid, thread);
        }
        return thread;
    }

    SocketAccount socket(long inode) {
        SocketAccount socket = sockets.get(inode);
        if (socket == null) {
            checkRoom(sockets, "sockets");
            socket = new SocketAccount(nextId++, new SocketInfo(inode, "inode " + inode, 0, true, 0, 0), measured);
            sockets.put(inode, socket);
        }
        return socket;
    }

    PayerAccount payer(int payer) {
        return payer > 0 ? thread(payer).payer() : Objects.requireNonNull(outsiders.get(payer));
    }

    private static ThreadInfo unnamed(int tid, String name) {
        return new ThreadInfo(tid, 0, name, "normal", 0, 0);
    }

    private static void checkRoom(Map<?, ?> alive, String what) {
        if (alive.size() >= MAX_ALIVE) {
            throw new BadInputException("the trace is over the limit of " + MAX_ALIVE + " " + what + " at one time");
        }
    }

    void end(int tid) {
        ThreadAccount thread = threads.remove(tid);
        if (thread == null) {
            return;
        }
        thread.end();
        if (endedThreads.size() < keptEnded) {
            endedThreads.add(thread);
            return;
        }
        if (foldedThreads == null) {
            foldedThreads = new ThreadAccount(nextId++, unnamed(0, "(other ended threads)"));
            foldedThreads.end();
            endedThreads.add(foldedThreads);
        }
        foldedThreads.absorb(thread);
        folded();
    }

    void close(long inode) {
        SocketAccount socket = sockets.remove(inode);
        if (socket == null) {
            return;
        }
        socket.close();
        if (closedSockets.size() < keptEnded) {
            closedSockets.add(socket);
            return;
        }
        foldedSocketsByHooked
                .computeIfAbsent(socket.info().hooked(), this::newFold)
                .absorb(socket);
        folded();
    }

    private SocketAccount newFold(boolean hooked) {
        String name = hooked ? "(other closed sockets)" : "(other closed sockets, not hooked)";
        SocketAccount fold = new SocketAccount(nextId++, new SocketInfo(0, name, 0, hooked, 0, 0), measured);
        fold.close();
        closedSockets.add(fold);
        return fold;
    }

    private void folded() {
        if (++folds == FOLDS_BETWEEN_COMPACTIONS) {
            compact();
        }
    }

    /** Points every reference to a folded account at the one that took it in. */
    void compact() {
        if (folds > 0) {
            folds = 0;
            allThreads().forEach(thread -> thread.payer().compact());
            outsiders.values().forEach(PayerAccount::compact);
            allSockets().forEach(SocketAccount::compact);
        }
    }

    Stream<ThreadAccount> allThreads() {
        return Stream.concat(threads.values().stream(), endedThreads.stream());
    }

    Stream<SocketAccount> allSockets() {
        return Stream.concat(sockets.values().stream(), closedSockets.stream());
    }
}
