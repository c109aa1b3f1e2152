package dev.irqledger.host.proc;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;

/** Whatever a sound kernel counts comes out exactly. */
class CountingTest {
    private static final long WRAP = 1L << 32;

    @Property(seed = "1")
    void theGainsOfAWrappingCounterAreItsSteps(
            @ForAll @LongRange(min = WRAP - 50_000_000, max = WRAP - 1) long start,
            @ForAll List<@IntRange(max = 10_000_000) Integer> steps) {
        CounterHistory history = new CounterHistory();
        long value = start;
        history.begin(0);
        assertThat(history.events(1, 0, value)).isZero();
        for (int step : steps) {
            value = (value + step) % WRAP;
            history.begin(0);
            assertThat(history.events(1, 0, value)).isEqualTo(step);
        }
    }

    @Property(seed = "2", tries = 100)
    void aTableOfAnyCpusAndWidthReadsBack(
            @ForAll @Size(min = 1, max = 600)
                    Map<@IntRange(max = 8191) Integer, @LongRange(min = 1, max = WRAP - 1) Long> counts)
            throws IOException {
        String header = counts.keySet().stream().map("CPU%-8d"::formatted).collect(Collectors.joining());
        String row = counts.values().stream().map("%10d "::formatted).collect(Collectors.joining());
        try (FakeProc proc = new FakeProc()) {
            proc.write("interrupts", header, "24:" + row + " PCI-MSI 7-edge  eth0")
                    .write("softirqs", header, "NET_RX:" + row);
            HostCounters read = HostCounters.read(proc.root(), proc.sys());

            assertThat(read.netRx()).isEqualTo(counts);
            assertThat(read.irqs())
                    .singleElement()
                    .returns(counts, HostCounters.Irq::byCpu)
                    .returns("eth0", HostCounters.Irq::name);
        }
    }

    @Property(seed = "3", tries = 200)
    void theMapOfLongsAgreesWithTheJdks(@ForAll List<Long> keys, @ForAll long other) {
        LongMap map = new LongMap();
        Map<Long, Long> model = new HashMap<>();
        for (int i = 0; i < keys.size(); i++) {
            map.put(keys.get(i), i);
            model.put(keys.get(i), (long) i);
        }

        assertThat(map.size()).isEqualTo(model.size());
        assertThat(map.get(other)).isEqualTo(model.getOrDefault(other, LongMap.ABSENT));
        model.forEach((key, value) -> assertThat(map.get(key)).isEqualTo(value));
    }
}
