package dev.irqledger.host.proc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class SafepointClockTest {
    private static final int BYTES = 160;

    /** A prologue and two entries of 64 bytes, each with its name at 20 and its value at 56. */
    private static ByteBuffer counters() {
        ByteBuffer file = ByteBuffer.allocate(BYTES).putInt(0, 0xcafec0c0).putInt(24, 32);
        file.putInt(32, 64).putInt(36, 20).putInt(48, 56).put(52, "sun.rt.safepointTimeouts".getBytes(ISO_8859_1));
        return file.putInt(96, 64)
                .putInt(100, 20)
                .putInt(112, 56)
                .put(116, "sun.rt.safepointTime".getBytes(ISO_8859_1));
    }

    @Test
    void findsTheCounterByItsWholeName() {
        assertThat(SafepointClock.locate(counters())).isEqualTo(152);
    }

    @Property(seed = "4")
    void aDamagedFileGivesAPlaceInsideItOrNone(
            @ForAll @IntRange(max = BYTES / 4 - 1) int word,
            @ForAll int value,
            @ForAll @IntRange(max = 2 * BYTES) int cut) {
        ByteBuffer file = counters().putInt(4 * word, value).limit(Math.min(cut, BYTES));

        assertThat(SafepointClock.locate(file)).isBetween(-1, Math.max(-1, file.limit() - Long.BYTES));
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aCollectionInThisJvmAddsToIt() {
        try (SafepointClock clock = SafepointClock.find(
                        Path.of("/proc/" + ProcessHandle.current().pid()))
                .orElseThrow()) {
            long beforeNs = clock.totalNs();
            System.gc();
            System.gc();

            assertThat(clock.totalNs()).isGreaterThan(beforeNs);
        }
    }
}
