package dev.irqledger.agent.tally;

import dev.irqledger.agent.counters.CountersWriter;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.Map;

/** The platform threads whose kernel id is known, and their published names. It needs the registry's lock. */
final class KnownThreads {
    private static final class Entry {
        final int tid;
        int slot = CountersWriter.NO_SLOT;
        String name = "";

        Entry(int tid) {
            this.tid = tid;
        }
    }

    private final CountersWriter writer;
    private final IdentityHashMap<Thread, Entry> entries = new IdentityHashMap<>();

    KnownThreads(CountersWriter writer) {
        this.writer = writer;
    }

    void put(Thread thread, int tid) {
        Entry known = entries.get(thread);
        if (known != null && known.tid == tid) {
            return;
        }
        Entry entry = new Entry(tid);
        entry.slot = known == null ? CountersWriter.NO_SLOT : known.slot;
        entries.put(thread, entry);
        publishName(thread, entry);
    }

    Map<Thread, Integer> tids() {
        IdentityHashMap<Thread, Integer> tids = new IdentityHashMap<>();
        for (Map.Entry<Thread, Entry> entry : entries.entrySet()) {
            tids.put(entry.getKey(), entry.getValue().tid);
        }
        return tids;
    }

    boolean contains(Thread thread) {
        return entries.containsKey(thread);
    }

    /** Publishes new names and forgets the dead; true if there were any. */
    boolean sweep() {
        int before = entries.size();
        for (Iterator<Map.Entry<Thread, Entry>> all = entries.entrySet().iterator(); all.hasNext(); ) {
            Map.Entry<Thread, Entry> known = all.next();
            boolean alive = known.getKey().isAlive();
            publishName(known.getKey(), known.getValue());
            if (!alive) {
                writer.releaseThread(known.getValue().slot);
                all.remove();
            }
        }
        return entries.size() < before;
    }

    private void publishName(Thread thread, Entry entry) {
        String name = thread.getName();
        if (!name.equals(entry.name) || entry.slot == CountersWriter.NO_SLOT) {
            entry.name = name;
            entry.slot = writer.putThread(entry.slot, entry.tid, name);
        }
    }
}
