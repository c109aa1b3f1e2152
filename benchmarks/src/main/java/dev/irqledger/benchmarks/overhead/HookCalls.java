package dev.irqledger.benchmarks.overhead;

import dev.irqledger.agent.bridge.Bridge;
import dev.irqledger.agent.counters.CountersException;
import dev.irqledger.agent.counters.CountersReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * What JMH times. A system call varies by more than a hook costs, so most of these make the very call that is woven
 * into the JDK or Netty, with no system call before it. With the agent loaded, {@link Bridge} is the agent's own.
 */
@State(Scope.Thread)
public class HookCalls {
    private static final int SOCKETS = 512;
    private static final int CAPACITY = 2048;
    private static final int UNAVAILABLE = -2;

    private final DatagramChannel[] channels = new DatagramChannel[SOCKETS];
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(CAPACITY);
    private final DatagramChannel channel;
    private final SocketAddress address;
    private int turn;

    // Not final, so that the compiler cannot fold the hooks' tests away.
    int bytes = 512;
    int nothing = UNAVAILABLE;

    public HookCalls() {
        try {
            for (int i = 0; i < SOCKETS; i++) {
                channels[i] = DatagramChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            }
            channel = channels[0];
            channel.configureBlocking(false);
            address = channel.getLocalAddress();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Benchmark
    public void control() {}

    @Benchmark
    public void datagram() {
        Bridge.received(bytes, CAPACITY, channel);
    }

    @Benchmark
    public void datagramOnManySockets() {
        Bridge.received(bytes, CAPACITY, channels[turn++ & (SOCKETS - 1)]);
    }

    @Benchmark
    public void datagramOnSharedSocket() {
        Bridge.received(bytes, CAPACITY, channels[1]);
    }

    @Benchmark
    public void nettyDatagram() {
        Bridge.offered(CAPACITY, channel);
        Bridge.delivered(bytes, channel);
    }

    @Benchmark
    public void send() {
        Bridge.sent(bytes, channel);
    }

    @Benchmark
    public void emptyPoll() {
        Bridge.received(nothing, CAPACITY, channel);
    }

    @Benchmark
    public @Nullable SocketAddress wholeEmptyPoll() throws IOException {
        return channel.receive(buffer.clear());
    }

    @Benchmark
    public @Nullable SocketAddress wholeRoundTrip() throws IOException {
        channel.send(buffer.clear().limit(bytes), address);
        return channel.receive(buffer.clear());
    }

    /** Only a socket's latest user gets the short cut to its counters, so another thread comes after this one. */
    @Setup
    public void shareSocket() {
        datagramOnSharedSocket();
        Thread other = new Thread(() -> {
            datagramOnSharedSocket();
            while (true) {
                LockSupport.park();
            }
        });
        other.setDaemon(true);
        other.start();
    }

    /** An agent that had stepped aside would make every hook look free. */
    @Setup
    public void checkAgent() throws CountersException {
        boolean wanted = ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .anyMatch(argument -> argument.startsWith("-javaagent:"));
        if (wanted
                && (Bridge.class.getClassLoader() != null
                        || CountersReader.find(Path.of("/proc/self")).isEmpty())) {
            throw new IllegalStateException("the agent is not counting");
        }
    }
}
