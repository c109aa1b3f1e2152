package dev.irqledger.system.agent;

import dev.irqledger.agent.counters.CountersException;
import dev.irqledger.agent.counters.CountersReader;
import dev.irqledger.system.apps.Books;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** All that a process's agent has counted so far. */
final class Counted implements CountersReader.Listener, AutoCloseable {
    final Map<Long, Integer> ports = new HashMap<>();
    final Map<Long, String> addresses = new HashMap<>();
    final Map<Long, Integer> requestedBuffers = new HashMap<>();
    final Map<Long, Long> finalDrops = new HashMap<>();
    final Set<Long> socketsRead = new HashSet<>();
    long datagrams;
    long lost;

    private final CountersReader reader;
    private final Map<Integer, String> names = new HashMap<>();

    /** Entered only when the books are asked for, so that each thread appears under its latest name. */
    private final List<Consumer<Books>> entries = new ArrayList<>();

    Counted(long pid) throws CountersException {
        reader = CountersReader.find(Path.of("/proc/" + pid)).orElseThrow();
    }

    Counted poll() {
        try {
            reader.poll(this);
            return this;
        } catch (CountersException e) {
            throw new UncheckedIOException(e);
        }
    }

    List<String> lines() {
        Books books = new Books();
        entries.forEach(entry -> entry.accept(books));
        names.forEach(books::name);
        return books.lines();
    }

    @Override
    public void thread(int tid, String name) {
        names.put(tid, name);
    }

    @Override
    public void socket(long inode, String localAddress, int localPort, int requestedBufferBytes) {
        ports.put(inode, localPort);
        addresses.put(inode, localAddress);
        requestedBuffers.put(inode, requestedBufferBytes);
    }

    @Override
    public void reads(int tid, long inode, long count, long bytes, long fullReads) {
        int port = ports.get(inode);
        entries.add(books -> books.addReads(names.get(tid), port, count, bytes, fullReads));
        socketsRead.add(inode);
        datagrams += count;
    }

    @Override
    public void sends(int tid, long count) {
        entries.add(books -> books.addSends(names.get(tid), count));
    }

    @Override
    public void closed(long inode, long drops) {
        finalDrops.put(inode, drops);
    }

    @Override
    public void lost(long count) {
        lost += count;
    }

    @Override
    public void close() {
        reader.close();
    }
}
