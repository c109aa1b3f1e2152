package dev.irqledger.agent.counters;

import static dev.irqledger.agent.counters.CountersWriter.NO_SLOT;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CountersTest {
    private static final InetSocketAddress LOCAL = new InetSocketAddress("127.0.0.1", 53);

    private final AtomicLong clockNs = new AtomicLong();
    private CountersWriter writer;
    private CountersReader reader;

    @BeforeEach
    void open() throws IOException {
        writer = new CountersWriter(false, clockNs::get);
        reader = Events.ownReader();
    }

    @AfterEach
    void close() throws IOException {
        reader.close();
        writer.close();
    }

    @Test
    void aPollDescribesThenCountsThenClosesAndRepeatsNothing() throws IOException {
        int thread = writer.putThread(NO_SLOT, 7, "reader");
        int socket = writer.putSocket(NO_SLOT, 99, LOCAL, 4096, false, -1);
        FlowCounters flow = writer.openFlow(7, 99);
        flow.read(10, false);
        flow.read(20, true);
        flow.sent(3);
        assertThat(Events.of(reader))
                .containsExactly("thread 7 reader", "socket 99 127.0.0.1 53 4096", "reads 7 99 2 30 1", "sends 7 3");
        assertThat(Events.of(reader)).isEmpty();

        flow.read(5, false);
        writer.putThread(thread, 7, "renamed");
        writer.putSocket(socket, 99, LOCAL, 4096, true, 12);
        assertThat(Events.of(reader))
                .containsExactly("thread 7 renamed", "socket 99 127.0.0.1 53 4096", "reads 7 99 1 5 0", "closed 99 12");
    }

    @Test
    void aLongNameIsCutBetweenCharacters() throws IOException {
        writer.putThread(NO_SLOT, 7, "x" + "é".repeat(200));

        assertThat(Events.of(reader)).containsExactly("thread 7 x" + "é".repeat(119));
    }

    @Test
    void aReleasedSlotRestsBeforeItIsUsedAgain() {
        FlowCounters first = writer.openFlow(7, 99);
        writer.releaseFlow(first);

        assertThat(writer.openFlow(7, 100).slot).isNotEqualTo(first.slot);
        clockNs.addAndGet(SlotPool.REST_NS);
        assertThat(writer.openFlow(7, 101).slot).isEqualTo(first.slot);
    }

    @Test
    void whatAReaderMissedInAReusedSlotIsReportedAsLost() throws IOException {
        int socket = writer.putSocket(NO_SLOT, 99, LOCAL, 0, false, -1);
        FlowCounters flow = writer.openFlow(7, 99);
        flow.read(1, false);
        Events.of(reader);

        flow.read(1, false);
        flow.read(1, false);
        writer.releaseFlow(flow);
        writer.releaseSocket(socket);
        clockNs.addAndGet(SlotPool.REST_NS);
        writer.putSocket(NO_SLOT, 100, LOCAL, 0, false, -1);
        writer.openFlow(8, 100).read(9, false);

        assertThat(Events.of(reader))
                .containsExactly("socket 100 127.0.0.1 53 0", "reads 8 100 1 9 0", "lost 2", "closed 99 -1");
    }

    @Test
    void aFullTableRefusesUntilASlotIsReleased() {
        FlowCounters last = null;
        for (int i = 0; i < Table.FLOWS.capacity; i++) {
            last = writer.openFlow(7, 99);
        }

        assertThat(writer.openFlow(7, 99)).isNull();
        writer.releaseFlow(last);
        assertThat(writer.openFlow(7, 99)).isNotNull();
    }

    @Test
    void everyDatagramIsReportedOnceHoweverFastSlotsAreReused() throws IOException {
        int flows = 200_000;
        CompletableFuture<Void> writing = CompletableFuture.runAsync(() -> {
            for (int i = 1; i <= flows; i++) {
                FlowCounters flow = writer.openFlow(7, i);
                flow.read(1, false);
                flow.read(1, false);
                writer.releaseFlow(flow);
                clockNs.addAndGet(SlotPool.REST_NS / 100);
            }
        });

        long datagrams = 0;
        boolean done;
        do {
            done = writing.isDone();
            for (String event : Events.of(reader)) {
                datagrams += Long.parseLong(event.split(" ")[event.startsWith("lost") ? 1 : 3]);
            }
        } while (!done);

        assertThat(datagrams).isEqualTo(2L * flows);
    }

    @Test
    void anUnchangedSlotCostsNoAllocation() throws IOException {
        for (int i = 1; i <= 5_000; i++) {
            writer.putThread(NO_SLOT, i, "reader");
            writer.openFlow(i, i).read(1, false);
        }
        Events.of(reader);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();

        long before = threads.getCurrentThreadAllocatedBytes();
        Events.of(reader);

        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(1_000);
    }
}
