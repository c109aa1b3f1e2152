package dev.irqledger.cli;

import dev.irqledger.record.SignalGuard;
import dev.irqledger.record.Target;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "record",
        description = {
            "Record a running process from outside.",
            "With the agent in it (recorder=none) the ledger is by thread; without, by socket."
        },
        footer = {
            "",
            "Examples:",
            "  irqledger record --pid 4242 --duration 30s -o run.jsonl",
            "  sudo irqledger record --pid 4242 --source ebpf -o run.jsonl.gz"
        })
final class RecordCommand implements Runnable {
    @Option(names = "--pid", required = true, paramLabel = "PID", description = "The process, as this host sees it.")
    private long pid;

    @Mixin
    private RecordingOptions recording;

    @Override
    public void run() {
        try (SignalGuard guard = new SignalGuard(Duration.ZERO)) {
            recording.record(Target.running(pid), guard);
        }
    }
}
