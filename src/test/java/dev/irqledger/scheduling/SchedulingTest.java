package dev.irqledger.scheduling;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.scheduling.WaiterHeap.Waiter;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class SchedulingTest {
    @Test
    void prioritiesAreOrderedAsInLinux() {
        assertThat(List.of(
                                Priority.IDLE,
                                Priority.nice(19),
                                Priority.nice(-20),
                                Priority.fifo(1),
                                Priority.roundRobin(99))
                        .stream()
                        .map(Priority::rank))
                .containsExactly(0, 1, 40, 41, Priority.RANKS - 1);
        assertThat(Priority.fifo(50).above(Priority.roundRobin(50))).isFalse();
    }

    @Test
    void withNoWaiterABottomHalfOutranksNoTask() {
        assertThat(new WaiterHeap().highest().above(Priority.nice(19))).isFalse();
    }

    @Property(seed = "2006", tries = 200)
    void theHeapAlwaysKnowsItsHighestWaiter(
            @ForAll @Size(max = 300) List<@IntRange(min = 1, max = 30) Integer> levels) {
        List<Waiter> waiters = IntStream.rangeClosed(1, 30)
                .mapToObj(level -> new Waiter(Priority.fifo(level)))
                .toList();
        var heap = new WaiterHeap();
        var present = new TreeSet<Integer>();
        for (int level : levels) {
            if (present.add(level)) {
                heap.register(waiters.get(level - 1));
            } else {
                present.remove(level);
                heap.withdraw(waiters.get(level - 1));
            }
            assertThat(heap.highest()).isEqualTo(present.isEmpty() ? Priority.IDLE : Priority.fifo(present.last()));
        }
    }

    @Test
    void theLearningPredictorForgetsAWaiterThatGetsNoPackets() {
        var heap = new WaiterHeap();
        heap.register(new Waiter(Priority.fifo(80)));
        OwnerPredictor predictor = Predictor.RECENT.create();
        assertThat(predictor.predict(heap, Priority.IDLE)).isEqualTo(Priority.fifo(80));

        IntStream.range(0, RecentOwners.WINDOW).forEach(packet -> predictor.observe(Priority.NORMAL));
        assertThat(predictor.predict(heap, Priority.IDLE)).isEqualTo(Priority.NORMAL);

        predictor.observe(Priority.fifo(80));
        assertThat(predictor.predict(heap, Priority.IDLE)).isEqualTo(Priority.fifo(80));
    }
}
