package dev.irqledger.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.irqledger.input.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReadAheadTest {
    @Test
    void theReadersFailureComesAfterAllThatItReadBefore() {
        List<String> read = IntStream.range(0, 1000).mapToObj(Integer::toString).toList();
        List<String> heard = new ArrayList<>();
        BadInputException damage = new BadInputException("damaged");
        Consumer<TraceListener> reader = listener -> {
            read.forEach(listener::warning);
            throw damage;
        };

        assertThatThrownBy(() -> ReadAhead.run(reader, new Warnings(heard::add)))
                .isSameAs(damage);
        assertThat(heard).isEqualTo(read);
    }

    @Test
    void aListenerThatFailsStopsAnEndlessReader() {
        AtomicReference<Thread> thread = new AtomicReference<>();
        Consumer<TraceListener> reader = listener -> {
            thread.set(Thread.currentThread());
            while (true) {
                listener.warning("again");
            }
        };
        Warnings refusing = new Warnings(message -> {
            throw new BadInputException("enough");
        });

        assertThatThrownBy(() -> ReadAhead.run(reader, refusing)).hasMessage("enough");
        await().until(() -> !thread.get().isAlive());
    }

    private record Warnings(Consumer<String> heard) implements TraceListener {
        @Override
        public void header(Header header) {}

        @Override
        public void thread(ThreadInfo thread) {}

        @Override
        public void socket(SocketInfo socket) {}

        @Override
        public void sample(Sample sample) {}

        @Override
        public void warning(String message) {
            heard.accept(message);
        }
    }
}
