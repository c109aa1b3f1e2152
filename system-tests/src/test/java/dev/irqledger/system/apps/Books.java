package dev.irqledger.system.apps;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads by thread and port, and sends by thread. An application keeps one, and its test fills another from the agent. */
public final class Books {
    static final Books OWN = new Books();
    static final InetSocketAddress ANY_PORT = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

    private final Map<String, long[]> reads = new TreeMap<>();
    private final Map<String, Long> sends = new TreeMap<>();
    private final Map<Integer, String> names = new TreeMap<>();

    public synchronized void addReads(String thread, int port, long datagrams, long bytes, long fullReads) {
        long[] sums = reads.computeIfAbsent("read thread=" + thread + " port=" + port, key -> new long[3]);
        sums[0] += datagrams;
        sums[1] += bytes;
        sums[2] += fullReads;
    }

    public synchronized void addSends(String thread, long datagrams) {
        sends.merge(thread, datagrams, Long::sum);
    }

    public synchronized void name(int tid, String thread) {
        names.put(tid, thread);
    }

    public synchronized List<String> lines() {
        List<String> lines = new ArrayList<>();
        reads.forEach(
                (key, sums) -> lines.add(key + " datagrams=" + sums[0] + " bytes=" + sums[1] + " full=" + sums[2]));
        sends.forEach((thread, datagrams) -> lines.add("sent thread=" + thread + " datagrams=" + datagrams));
        names.forEach((tid, thread) -> lines.add("named thread=" + thread + " tid=" + tid));
        return lines;
    }

    /** Notes one datagram that the calling thread read into a buffer of this size. */
    static void read(int port, long bytes, long capacity) {
        OWN.addReads(introduce(), port, 1, bytes, bytes == capacity ? 1 : 0);
    }

    static void sent() {
        OWN.addSends(introduce(), 1);
    }

    /** Notes the calling thread's kernel id, and returns its name or its carrier's. */
    static String introduce() {
        // A virtual thread describes itself as VirtualThread[#21]/runnable@CARRIER.
        String description = Thread.currentThread().toString();
        String name = description.startsWith("VirtualThread[")
                ? description.substring(description.indexOf('@') + 1)
                : Thread.currentThread().getName();
        try {
            Path task = Files.readSymbolicLink(Path.of("/proc/thread-self"));
            OWN.name(Integer.parseInt(task.getFileName().toString()), name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return name;
    }

    /** Prints the application's books, and stays until its input ends. */
    static void close() throws IOException {
        OWN.lines().forEach(System.out::println);
        System.out.println("books closed");
        System.in.transferTo(OutputStream.nullOutputStream());
    }
}
