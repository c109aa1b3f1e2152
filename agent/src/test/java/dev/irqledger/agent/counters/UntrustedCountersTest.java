package dev.irqledger.agent.counters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UntrustedCountersTest {
    private static final Path SHARED_MEMORY = Path.of("/dev/shm");
    private static final int RECORDS = 3;

    @Test
    void aProcessWithoutAnAgentOrThatIsGoneHasNoCounters() throws IOException {
        assertThat(CountersReader.find(Path.of("/proc/self"))).isEmpty();
        assertThat(CountersReader.find(Path.of("/proc/0"))).isEmpty();
    }

    @Test
    void aFileOnDiskIsRefused(@TempDir Path folder) throws IOException {
        assumeFalse(Files.getFileStore(folder).type().equals("tmpfs"), "the temporary folder is not on a disk");
        try (RandomAccessFile file = plant(folder, null)) {
            assertRefused("not a tmpfs file of the process's own user");
        }
    }

    @Test
    void anotherUsersFileIsRefused() throws IOException {
        assumeTrue(System.getProperty("user.name").equals("root"), "only root can give a file away");
        try (RandomAccessFile file = plant(SHARED_MEMORY, 65_534)) {
            assertRefused("not a tmpfs file of the process's own user");
        }
    }

    @Test
    void aTruncatedFileIsNamedAsSuch() throws IOException {
        try (RandomAccessFile file = plant(SHARED_MEMORY, null);
                CountersReader reader = Events.ownReader()) {
            file.setLength(100);

            assertThatExceptionOfType(CountersException.class)
                    .isThrownBy(() -> Events.of(reader))
                    .withMessageContaining("truncated");
        }
    }

    @Test
    void anotherLayoutIsRefusedByName() throws IOException {
        try (RandomAccessFile file = plant(SHARED_MEMORY, null)) {
            put(file, Layout.HEADER_MAGIC, longs(Layout.MAGIC + 1));

            assertRefused("another irqledger version");
        }
    }

    /** The records are mostly plausible and mostly sealed, so that the garbage gets past the first checks. */
    @Property(seed = "3", tries = 2_000)
    void garbageGivesSaneEventsOrOneCheckedException(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        try (RandomAccessFile file = plant(SHARED_MEMORY, null)) {
            CountersReader reader = new CountersReader(file);
            for (int poll = 1; poll <= 3; poll++) {
                scribble(file, random, poll);
                List<String> events;
                try {
                    events = Events.of(reader);
                } catch (CountersException e) {
                    assertThat(e).message().contains("counters");
                    return;
                }
                assertThat(events)
                        .filteredOn(event -> !event.startsWith("thread") && !event.startsWith("closed"))
                        .noneMatch(event -> event.contains("-"));
            }
        }
    }

    private static void scribble(RandomAccessFile file, Random random, int poll) throws IOException {
        put(file, Layout.HEADER_CHANGES, longs(poll, mostly(poll, random)));
        for (Table table : Table.values()) {
            put(file, table.usedField, longs(mostly(RECORDS, random)));
            for (int slot = 0; slot < RECORDS; slot++) {
                ByteBuffer record = ByteBuffer.allocate(table.recordBytes).order(Layout.ORDER);
                for (int at = Long.BYTES; at < Table.FLOWS.recordBytes; at += Integer.BYTES) {
                    int plausible = at == Layout.SOCKET_ADDRESS_LENGTH ? 4 : at % Long.BYTES == 0 ? 1 : 0;
                    record.putInt(at, (int) mostly(plausible, random));
                }
                put(file, table.offset(slot), record.putLong(0, mostly(table.seal(record, 0), random)));
            }
        }
    }

    private static long mostly(long plausible, Random random) {
        return random.nextInt(100) == 0 ? random.nextLong() >> random.nextInt(Long.SIZE) : plausible;
    }

    private static void assertRefused(String reason) {
        assertThatExceptionOfType(CountersException.class)
                .isThrownBy(Events::ownReader)
                .withMessageContaining(reason);
    }

    /** An open, unlinked file that is named and begins like the counters. */
    private static RandomAccessFile plant(Path folder, Integer owner) throws IOException {
        Path path = Files.createTempFile(folder, Layout.FILE_PREFIX, "");
        RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw");
        if (owner != null) {
            Files.setAttribute(path, "unix:uid", owner);
        }
        Files.delete(path);
        file.setLength(Table.FILE_BYTES);
        put(file, Layout.HEADER_MAGIC, longs(Layout.MAGIC));
        return file;
    }

    private static ByteBuffer longs(long... values) {
        ByteBuffer buffer = ByteBuffer.allocate(values.length * Long.BYTES).order(Layout.ORDER);
        buffer.asLongBuffer().put(values);
        return buffer;
    }

    private static void put(RandomAccessFile file, int offset, ByteBuffer bytes) throws IOException {
        file.seek(offset);
        file.write(bytes.array());
    }
}
