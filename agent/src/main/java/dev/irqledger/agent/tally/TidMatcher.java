package dev.irqledger.agent.tally;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Finds the kernel ids of threads that never touch a socket, so that they get their full names too. The kernel keeps
 * the first 15 bytes of a name; a match counts only if one Java thread and one task have those bytes.
 */
final class TidMatcher {
    private static final int COMM_BYTES = 15;

    /** A thread that has only just started may not have named its task yet. */
    private static final int MAX_ATTEMPTS = 2;

    private static final File TASKS = new File("/proc/self/task");

    private final Budget budget = new Budget();
    private IdentityHashMap<Thread, Integer> attempts = new IdentityHashMap<>();

    /** New matches among the threads that are not yet known. */
    Map<Thread, Integer> match(Map<Thread, Integer> known) {
        IdentityHashMap<Thread, Integer> matches = new IdentityHashMap<>();
        if (!budget.allows()) {
            return matches;
        }
        long startNs = System.nanoTime();
        Map<String, Thread> wanted = unambiguous(known.keySet());
        if (countAttempt(wanted.values())) {
            Map<String, List<Integer>> tasks = tasksByComm(new HashSet<>(known.values()));
            wanted.forEach((comm, thread) -> {
                List<Integer> tids = tasks.getOrDefault(comm, List.of());
                if (tids.size() == 1 && thread.isAlive()) {
                    matches.put(thread, tids.get(0));
                }
            });
        }
        budget.spentSince(startNs);
        return matches;
    }

    /** Whether any of these threads is still worth a look. */
    private boolean countAttempt(Collection<Thread> threads) {
        IdentityHashMap<Thread, Integer> before = attempts;
        attempts = new IdentityHashMap<>();
        boolean worthwhile = false;
        for (Thread thread : threads) {
            int made = before.getOrDefault(thread, 0);
            worthwhile |= made < MAX_ATTEMPTS;
            attempts.put(thread, Math.min(made + 1, MAX_ATTEMPTS));
        }
        return worthwhile;
    }

    private static Map<String, Thread> unambiguous(Set<Thread> known) {
        Map<String, Thread> byComm = new HashMap<>();
        Set<String> shared = new HashSet<>();
        for (Thread thread : liveThreads()) {
            byte[] name = thread.getName().getBytes(StandardCharsets.UTF_8);
            if (name.length >= COMM_BYTES && !known.contains(thread)) {
                String comm = new String(name, 0, COMM_BYTES, StandardCharsets.ISO_8859_1);
                if (byComm.put(comm, thread) != null) {
                    shared.add(comm);
                }
            }
        }
        byComm.keySet().removeAll(shared);
        return byComm;
    }

    private static List<Thread> liveThreads() {
        ThreadGroup root = Objects.requireNonNull(Thread.currentThread().getThreadGroup());
        while (root.getParent() != null) {
            root = root.getParent();
        }
        Thread[] threads = new Thread[root.activeCount() * 2];
        return Arrays.asList(threads).subList(0, root.enumerate(threads));
    }

    private static Map<String, List<Integer>> tasksByComm(Set<Integer> knownTids) {
        Map<String, List<Integer>> tasks = new HashMap<>();
        for (String task : Objects.requireNonNullElse(TASKS.list(), new String[0])) {
            int tid = Integer.parseInt(task);
            if (!knownTids.contains(tid)) {
                tasks.computeIfAbsent(comm(task), unused -> new ArrayList<>()).add(tid);
            }
        }
        return tasks;
    }

    private static String comm(String task) {
        try (InputStream file = new FileInputStream(new File(TASKS, task + "/comm"))) {
            byte[] line = new byte[COMM_BYTES + 1];
            // The last byte is a line feed.
            return new String(line, 0, Math.max(0, file.read(line) - 1), StandardCharsets.ISO_8859_1);
        } catch (IOException exited) {
            return "";
        }
    }
}
