package dev.irqledger.host.control;

import dev.irqledger.host.proc.SmallFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds the kernel threads that do a device's receive work in threaded mode. */
public final class NapiThreads {
    /** Older kernels cut a thread's name off at this length. */
    private static final int COMM_LENGTH = 15;

    private final NapiQuery query = new NapiQuery();
    private final NetDevice device;

    public NapiThreads(NetDevice device) {
        this.device = device;
    }

    /** Whether the kernel says that the device has no NAPI instance. Before 6.8, only switching it can tell. */
    public boolean knownToLackNapi() throws IOException {
        return instances().map(List::isEmpty).orElse(false);
    }

    /** The threads' ids; none unless the device is or was threaded. */
    public List<Integer> list() throws IOException {
        Optional<List<Integer>> instances = instances();
        if (instances.isEmpty()) {
            return listByName();
        }
        // Netlink gives the host's ids, which mean other processes inside a PID namespace.
        return instances.get().stream().filter(NapiThreads::isNapiThread).toList();
    }

    /** For kernels before 6.8. A thread is named for its device, but not for the device's namespace. */
    public List<Integer> listByName() throws IOException {
        String prefix = "napi/" + device.name() + "-";
        if (prefix.length() > COMM_LENGTH || hasNamesake()) {
            throw new IOException(device.name() + ": its NAPI threads cannot be told from another device's, because"
                    + " the name is long or is used in another network namespace too. Rename it, or use Linux 6.8"
                    + " or later");
        }
        Pattern name = Pattern.compile(Pattern.quote(prefix) + "\\d*");
        return Arrays.stream(SmallFiles.list(Path.of("/proc")))
                .filter(entry -> entry.matches("\\d+"))
                .filter(entry -> name.matcher(SmallFiles.read(Path.of("/proc", entry, "comm")))
                        .matches())
                .map(Integer::valueOf)
                .filter(NapiThreads::isNapiThread)
                .toList();
    }

    private boolean hasNamesake() throws IOException {
        long own = device.namespace().inode();
        for (var other : NamespaceFiles.all().entrySet()) {
            // Beside a thread's ns/net lies net/dev, the list of that namespace's devices.
            String devices = SmallFiles.read(other.getValue().resolveSibling("../net/dev"));
            if (other.getKey() != own
                    && !SmallFiles.field(devices, device.name()).isEmpty()) {
                return true;
            }
        }
        return false;
    }

    private Optional<List<Integer>> instances() throws IOException {
        return device.namespace().call(() -> query.threads(device.index()));
    }

    /** Any process can take such a name, but only kernel threads are children of kthreadd. */
    private static boolean isNapiThread(int tid) {
        String status = SmallFiles.read(Path.of("/proc/" + tid + "/status"));
        return SmallFiles.field(status, "Name").startsWith("napi/")
                && SmallFiles.field(status, "PPid").equals("2");
    }
}
