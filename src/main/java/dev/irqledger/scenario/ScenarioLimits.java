package dev.irqledger.scenario;

/** What a scenario may hold. Each limit is far above real use, and low enough for a 128 MB heap. */
final class ScenarioLimits {
    static final int CHARACTERS = 256 * 1024;
    static final int NESTING = 16;
    static final int DEVICES = 64;
    static final int QUEUES = 128;
    static final int FLOWS = 1024;

    /** Sockets, tasks and streams of traffic, each. */
    static final int ENTRIES = 1024;

    private ScenarioLimits() {}
}
