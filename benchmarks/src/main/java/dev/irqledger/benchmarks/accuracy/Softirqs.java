package dev.irqledger.benchmarks.accuracy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;

/** {@code softirqs -N} of Debian's libbpf-tools, from construction until {@link #finishNetRxNs()}. */
final class Softirqs implements AutoCloseable {
    private final Process process;
    private final BufferedReader output;

    Softirqs() throws IOException {
        // It reports once: when interrupted, or after a minute.
        process = new ProcessBuilder("stdbuf", "-oL", "/usr/sbin/softirqs", "-N", "60", "1")
                .redirectErrorStream(true)
                .start();
        output = process.inputReader(UTF_8);
        lineStarting("Tracing");
    }

    /** The NET_RX time of all CPUs. */
    long finishNetRxNs() throws IOException {
        new ProcessBuilder("sh", "-c", "kill -INT " + process.pid())
                .start()
                .onExit()
                .join();
        return Long.parseLong(lineStarting("net_rx").split(" +", -1)[1]);
    }

    private String lineStarting(String word) throws IOException {
        return output.lines()
                .filter(line -> line.startsWith(word))
                .findFirst()
                .orElseThrow(() -> new IOException("softirqs did not print " + word + "; install libbpf-tools"));
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
