package dev.irqledger.host.control;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.sun.jna.NativeLong;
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
            Libc.call("make a network namespace", c -> c.unshare(CLONE_NEWNET));
            return raiseLoopback();
        });
    }

    /** The namespace behind a file such as {@code /proc/PID/ns/net}. It stays alive until this is closed. */
    public static NetworkNamespace join(Path file) throws IOException {
        return enter(() -> {
            int fd = Libc.call("open " + file, c -> c.open(file.toString(), O_CLOEXEC));
            try {
                return Libc.call("enter the network namespace " + file, c -> c.setns(fd, CLONE_NEWNET));
            } finally {
                Libc.C.close(fd);
            }
        });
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
        Libc.call("make a mount namespace", c -> c.unshare(CLONE_NEWNS));
        // Under systemd mounts are shared, and the next one would otherwise cover the host's /sys too.
        Libc.call("make mounts private", c -> c.mount("none", "/", null, new NativeLong(MS_REC | MS_PRIVATE), null));
        return Libc.call("mount sysfs", c -> c.mount("sysfs", "/sys", "sysfs", new NativeLong(0), null));
    }

    private static int raiseLoopback() throws IOException {
        byte[] request = ByteBuffer.allocate(IFREQ_BYTES)
                .order(ByteOrder.nativeOrder())
                .put("lo".getBytes(US_ASCII))
                .putShort(IFREQ_FLAGS_OFFSET, IFF_UP)
                .array();
        int fd = Libc.call("open a socket", c -> c.socket(AF_INET, SOCK_DGRAM | O_CLOEXEC, 0));
        try {
            return Libc.call("bring lo up", c -> c.ioctl(fd, new NativeLong(SIOCSIFFLAGS), request));
        } finally {
            Libc.C.close(fd);
        }
    }
}
