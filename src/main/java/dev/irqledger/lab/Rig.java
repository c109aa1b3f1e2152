package dev.irqledger.lab;

import dev.irqledger.demo.Sender;
import dev.irqledger.demo.UdpServer;
import dev.irqledger.host.control.Affinity;
import dev.irqledger.host.control.NetworkNamespace;
import dev.irqledger.record.OwnJars;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A place to run demo apps: the host's loopback, or a private network namespace. It has a CPU to observe, the last
 * that this process may use, and one for the load, the first. Closing it ends its apps.
 */
public final class Rig implements AutoCloseable {
    private final @Nullable NetworkNamespace namespace;
    private final List<Integer> cpus;
    private final Deque<DemoApp> apps = new ArrayDeque<>();

    private Rig(List<Integer> cpus, @Nullable NetworkNamespace namespace) {
        this.cpus = cpus;
        this.namespace = namespace;
    }

    /** Needs no privilege. Receive work runs inside the sender's system call. */
    public static Rig onLoopback() throws IOException {
        return new Rig(Affinity.of(0), null);
    }

    /** Needs root. */
    public static Rig inNamespace() throws IOException {
        return new Rig(Affinity.of(0), NetworkNamespace.create());
    }

    /** Needs root. In a namespace whose loopback has its receive work done in interrupts on the observed CPU. */
    public static Rig steered() throws IOException {
        Rig rig = inNamespace();
        try {
            rig.namespace().steer("lo", rig.observedCpu());
            return rig;
        } catch (IOException e) {
            rig.close();
            throw new IOException("cannot steer receive work: " + e.getMessage(), e);
        }
    }

    /** The JVM option that loads the agent which lies beside this jar. */
    public static String agentOption(String options) throws IOException {
        return "-javaagent:" + OwnJars.agent() + "=" + options;
    }

    public int loadCpu() {
        return cpus.get(0);
    }

    /** The same as the load's CPU if there is only one. */
    public int observedCpu() {
        return cpus.get(cpus.size() - 1);
    }

    public NetworkNamespace namespace() {
        return Optional.ofNullable(namespace).orElseThrow(() -> new IllegalStateException("this rig is on loopback"));
    }

    public Process start(ProcessBuilder builder) throws IOException {
        return namespace == null ? builder.start() : namespace.call(builder::start);
    }

    /** Starts a {@link UdpServer}; the arguments are split at spaces. */
    public DemoApp server(List<String> jvmOptions, String arguments) throws IOException {
        return app(jvmOptions, UdpServer.class, arguments);
    }

    /** Starts a {@link Sender} in a process of its own, on the load's CPU, waiting for {@code send} commands. */
    public DemoApp sender() throws IOException {
        DemoApp sender = app(List.of(), Sender.class, "--on-command true");
        Affinity.pin(sender.tid("sender"), loadCpu());
        return sender;
    }

    @Override
    public void close() throws IOException {
        try {
            while (!apps.isEmpty()) {
                apps.pop().close();
            }
        } finally {
            if (namespace != null) {
                namespace.close();
            }
        }
    }

    private DemoApp app(List<String> jvmOptions, Class<?> main, String arguments) throws IOException {
        List<String> words = new ArrayList<>(List.of("--lifetime", "1800"));
        if (!arguments.isBlank()) {
            words.addAll(List.of(arguments.strip().split(" +", -1)));
        }
        DemoApp app = DemoApp.start(this::start, jvmOptions, main, words);
        apps.push(app);
        return app;
    }
}
