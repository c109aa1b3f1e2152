package dev.irqledger.trace;

import java.util.ArrayList;
import java.util.List;

/** Keeps all that a listener is told. */
final class Heard implements TraceListener {
    final List<Record> records = new ArrayList<>();
    final List<Sample> samples = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();

    @Override
    public void header(Header header) {
        records.add(header);
    }

    @Override
    public void thread(ThreadInfo thread) {
        records.add(thread);
    }

    @Override
    public void socket(SocketInfo socket) {
        records.add(socket);
    }

    @Override
    public void sample(Sample sample) {
        records.add(sample);
        samples.add(sample);
    }

    @Override
    public void warning(String message) {
        warnings.add(message);
    }
}
