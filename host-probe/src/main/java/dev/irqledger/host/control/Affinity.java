package dev.irqledger.host.control;

import dev.irqledger.host.libc.LibC;
import dev.irqledger.host.proc.SmallFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** The CPUs that a thread may run on. Thread 0 is the caller; a new thread or process inherits its parent's CPUs. */
public final class Affinity {
    /** Room for 8,192 CPUs, the most that Linux can be built for. */
    private static final int WORDS = 128;

    private static final int BYTES = WORDS * Long.BYTES;

    private Affinity() {}

    /** In ascending order. */
    public static List<Integer> of(int tid) throws IOException {
        long[] mask = new long[WORDS];
        SystemCall.to("read the CPUs of thread " + tid, () -> LibC.sched_getaffinity(tid, BYTES, mask));
        return BitSet.valueOf(mask).stream().boxed().toList();
    }

    public static void set(int tid, List<Integer> cpus) throws IOException {
        BitSet bits = new BitSet();
        cpus.forEach(bits::set);
        long[] mask = Arrays.copyOf(bits.toLongArray(), WORDS);
        SystemCall.to("move thread " + tid + " to CPUs " + cpus, () -> LibC.sched_setaffinity(tid, BYTES, mask));
    }

    public static void pin(int tid, int cpu) throws IOException {
        set(tid, List.of(cpu));
    }

    /** Pins each thread that the process has now, and so those that they start. */
    public static void pinProcess(long pid, int cpu) throws IOException {
        Path tasks = Path.of("/proc/" + pid + "/task");
        for (String tid : SmallFiles.list(tasks)) {
            try {
                pin(Integer.parseInt(tid), cpu);
            } catch (IOException e) {
                if (Files.exists(tasks.resolve(tid))) {
                    throw e;
                }
            }
        }
    }
}
