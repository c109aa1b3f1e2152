package dev.irqledger.agent.counters;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What one poll reports, as text and in order. */
public final class Events implements CountersReader.Listener {
    private final List<String> lines = new ArrayList<>();

    private Events() {}

    public static CountersReader ownReader() throws CountersException {
        return CountersReader.find(Path.of("/proc/self")).orElseThrow();
    }

    public static List<String> of(CountersReader reader) throws CountersException {
        Events events = new Events();
        reader.poll(events);
        return events.lines;
    }

    @Override
    public void thread(int tid, String name) {
        lines.add("thread " + tid + " " + name);
    }

    @Override
    public void socket(long inode, String localAddress, int localPort, int requestedBufferBytes) {
        lines.add("socket " + inode + " " + localAddress + " " + localPort + " " + requestedBufferBytes);
    }

    @Override
    public void reads(int tid, long inode, long datagrams, long bytes, long fullReads) {
        lines.add("reads " + tid + " " + inode + " " + datagrams + " " + bytes + " " + fullReads);
    }

    @Override
    public void sends(int tid, long datagrams) {
        lines.add("sends " + tid + " " + datagrams);
    }

    @Override
    public void closed(long inode, long drops) {
        lines.add("closed " + inode + " " + drops);
    }

    @Override
    public void lost(long datagrams) {
        lines.add("lost " + datagrams);
    }
}
