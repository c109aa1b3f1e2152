package dev.irqledger.agent.tally;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.irqledger.agent.bridge.Bridge;
import dev.irqledger.agent.counters.CountersReader;
import dev.irqledger.agent.counters.CountersWriter;
import dev.irqledger.agent.counters.Events;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RegistryTest {
    private static final int MORE_THAN_ANY_TABLE = 40_000;

    private final Thread self = Thread.currentThread();
    private CountersWriter writer;
    private CountersReader reader;
    private Registry registry;

    @BeforeEach
    void open() throws IOException {
        writer = new CountersWriter(false, System::nanoTime);
        reader = Events.ownReader();
        registry = new Registry(writer, new SocketIndex());
    }

    @AfterEach
    void close() throws IOException {
        Bridge.install(null);
        reader.close();
        writer.close();
    }

    @Test
    void slotsOfClosedSocketsAreReused() {
        for (int inode = 1; inode <= MORE_THAN_ANY_TABLE; inode++) {
            KnownSocket socket = use(new Object(), inode, self);
            assertThat(socket.flowOf(self).counters).isNotNull();
            registry.close(socket, 0);
            sweepNowAndThen(inode);
        }
    }

    @Test
    void slotsOfDeadThreadsAreReused() throws IOException {
        for (int i = 1; i <= MORE_THAN_ANY_TABLE; i++) {
            Thread notAlive = new Thread("thread-" + i);
            assertThat(use(this, 1, notAlive).flowOf(notAlive).counters).isNotNull();
            sweepNowAndThen(i);
        }

        assertThat(Events.of(reader)).contains("thread 7 thread-" + MORE_THAN_ANY_TABLE);
    }

    @Test
    void aSocketThatFoundNoRoomGetsItOnceAnotherHasClosed() {
        List<Object> owners = new ArrayList<>();
        KnownSocket last;
        do {
            owners.add(new Object());
            last = use(owners.get(owners.size() - 1), owners.size(), self);
        } while (last.flowOf(self).counters != null);

        registry.close(registry.find(owners.get(0)), 0);
        registry.sweep(0);
        registry.sweep(0);
        registry.addFlow(last, self, 7);

        assertThat(last.flowOf(self).counters).isNotNull();
        assertThat(owners).hasSize(16_384 + 1);
    }

    @Test
    void aSocketThatTheApplicationForgetsIsReportedClosed() {
        use(new Object(), 99, self);

        await().pollInSameThread().until(() -> {
            System.gc();
            registry.sweep(0);
            return Events.of(reader).contains("closed 99 -1");
        });
    }

    @Test
    void theShortCutNeverLeadsToASocketThatWasSwappedOrClosed() {
        use(this, 1, self);
        assertThat(FlowCache.find(this, self)).isNotNull();
        assertThat(FlowCache.find(this, new Thread("another"))).isNull();

        KnownSocket swapped = use(this, 2, self);
        // A dead thread makes the sweep go through the flows of every socket, the old one's too.
        registry.putThread(new Thread("dead"), 8);
        registry.sweep(0);
        assertThat(FlowCache.find(this, self)).isSameAs(swapped.flowOf(self));

        registry.close(swapped, 0);
        assertThat(FlowCache.find(this, self)).isNull();
    }

    @Test
    void datagramsWithoutCountersAreReportedAsLost() throws IOException {
        Tally tally = new Tally(writer);
        Bridge.install(tally);

        Bridge.received(10, 100, "no socket that the kernel knows");
        Bridge.received(10, 100, "no socket that the kernel knows");
        tally.sweep();

        assertThat(Events.of(reader)).contains("lost 2");
    }

    private KnownSocket use(Object owner, long inode, Thread thread) {
        KnownSocket socket = registry.putSocket(owner, new SocketIdentity(inode, new InetSocketAddress(53)));
        registry.addFlow(socket, thread, 7);
        return socket;
    }

    private void sweepNowAndThen(int step) {
        if (step % 100 == 0) {
            registry.sweep(0);
        }
    }
}
