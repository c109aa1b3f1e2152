package dev.irqledger.host.control;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.irqledger.host.libc.LibC;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * A thread that lives in another network namespace, and does things there for the rest of the process. Namespaces
 * belong to threads, and the processes and sockets that a thread makes inherit them. The thread has mounts of its own
 * too, because {@code /sys/class/net} shows the devices of whoever mounted it. All this needs root.
 */
public final class NetworkNamespace implements AutoCloseable {
    private static final Path OWN = Path.of("/proc/thread-self/ns/net");
    private static final int CLONE_NEWNS = 0x0002_0000;
    private static final int CLONE_NEWNET = 0x4000_0000;
    private static final int MS_REC = 0x4000;
    private static final int MS_PRIVATE = 0x4_0000;
    private static final int O_CLOEXEC = 0x8_0000;
    private static final int AF_INET = 2;
    private static final int SOCK_DGRAM = 2;
    private static final int SIOCSIFFLAGS = 0x8914;
    private static final int IFREQ_BYTES = 40;
    private static final int IFREQ_FLAGS_OFFSET = 16;
    private static final short IFF_UP = 1;

    private final ExecutorService resident = Executors.newSingleThreadExecutor(task -> {
        Thread thread = new Thread(task, "namespace");
        thread.setDaemon(true);
        return thread;
    });

    /** Something to do inside the namespace. */
    public interface Action<T> {
        T run() throws IOException;
    }

    private NetworkNamespace() {}

    /** A new namespace with only {@code lo}, up. It has no name, so it vanishes with its last process, however that ends. */
    public static NetworkNamespace create() throws IOException {
        return enter(() -> {
            SystemCall.to("make a network namespace", () -> LibC.unshare(CLONE_NEWNET));
            return raiseLoopback();
        });
    }

    /**
     * The namespace behind a file such as {@code /proc/PID/ns/net}. It stays alive until this is closed. An ordinary
     * user can join only the namespace that they are in already, and sees it through the host's {@code /sys}.
     */
    public static NetworkNamespace join(Path file) throws IOException {
        if (!isRoot() && Files.isSameFile(file, OWN)) {
            return new NetworkNamespace();
        }
        return enter(() -> {
            int fd = SystemCall.to("open " + file, () -> LibC.open(file.toString(), O_CLOEXEC));
            try {
                return SystemCall.to("enter the network namespace " + file, () -> LibC.setns(fd, CLONE_NEWNET));
            } finally {
                LibC.close(fd);
            }
        });
    }

    public static boolean isRoot() throws IOException {
        return SystemCall.to("read the user id", () -> LibC.geteuid() == 0 ? 1 : 0) == 1;
    }

    public <T> T call(Action<T> action) throws IOException {
        try {
            return resident.submit(action::run).get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted inside a network namespace");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RuntimeException unchecked) {
                throw unchecked;
            }
            throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
        }
    }

    /** The id of a thread inside, which names the namespace to other programs, as in {@code /proc/TID/ns/net}. */
    public int tid() throws IOException {
        return call(() -> Integer.parseInt(Files.readSymbolicLink(Path.of("/proc/thread-self"))
                .getFileName()
                .toString()));
    }

    /** The number that identifies the namespace while it lives. Linux gives it to another one afterwards. */
    public long inode() throws IOException {
        return call(() -> NamespaceFiles.inode(OWN));
    }

    /** Has the receive work of a device's first queue done on one CPU, in an interrupt (receive packet steering). */
    public void steer(String device, int cpu) throws IOException {
        setRpsMask(device, Integer.toHexString(1 << (cpu % 32)) + ",00000000".repeat(cpu / 32));
    }

    public void stopSteering(String device) throws IOException {
        setRpsMask(device, "0");
    }

    @Override
    public void close() {
        resident.shutdown();
    }

    private void setRpsMask(String device, String mask) throws IOException {
        call(() -> Files.writeString(Path.of("/sys/class/net", device, "queues/rx-0/rps_cpus"), mask));
    }

    private static NetworkNamespace enter(Action<Integer> switchNetwork) throws IOException {
        NetworkNamespace namespace = new NetworkNamespace();
        try {
            namespace.call(switchNetwork);
            namespace.call(NetworkNamespace::mountOwnSysfs);
            return namespace;
        } catch (IOException e) {
            namespace.close();
            throw e;
        }
    }

    private static int mountOwnSysfs() throws IOException {
        SystemCall.to("make a mount namespace", () -> LibC.unshare(CLONE_NEWNS));
        // Under systemd mounts are shared, and the next one would otherwise cover the host's /sys too.
        SystemCall.to("make mounts private", () -> LibC.mount("none", "/", "", MS_REC | MS_PRIVATE, ""));
        return SystemCall.to("mount sysfs", () -> LibC.mount("sysfs", "/sys", "sysfs", 0, ""));
    }

    private static int raiseLoopback() throws IOException {
        byte[] request = ByteBuffer.allocate(IFREQ_BYTES)
                .order(ByteOrder.nativeOrder())
                .put("lo".getBytes(US_ASCII))
                .putShort(IFREQ_FLAGS_OFFSET, IFF_UP)
                .array();
        int fd = SystemCall.to("open a socket", () -> LibC.socket(AF_INET, SOCK_DGRAM | O_CLOEXEC, 0));
        try {
            return SystemCall.to("bring lo up", () -> LibC.ioctl(fd, SIOCSIFFLAGS, request));
        } finally {
            LibC.close(fd);
        }
    }
}
