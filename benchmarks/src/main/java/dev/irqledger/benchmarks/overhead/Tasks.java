package dev.irqledger.benchmarks.overhead;

import dev.irqledger.host.control.Affinity;
import dev.irqledger.host.proc.SmallFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** All the threads of one process. */
final class Tasks {
    private final Path folder;
    private final Map<String, Long> ranNs = new HashMap<>();

    Tasks(long pid) {
        folder = Path.of("/proc/" + pid + "/task");
    }

    void pin(int cpu) throws IOException {
        for (String tid : SmallFiles.list(folder)) {
            Affinity.pin(Integer.parseInt(tid), cpu);
        }
    }

    /** Their CPU time since the last call. The process's own total would be rounded to 10 ms. */
    long takeCpuNs() {
        long sumNs = 0;
        for (String tid : SmallFiles.list(folder)) {
            String schedstat = SmallFiles.read(folder.resolve(tid + "/schedstat"));
            if (!schedstat.isEmpty()) {
                long ns = Long.parseLong(schedstat.substring(0, schedstat.indexOf(' ')));
                sumNs += ns - ranNs.getOrDefault(tid, 0L);
                ranNs.put(tid, ns);
            }
        }
        return sumNs;
    }
}
