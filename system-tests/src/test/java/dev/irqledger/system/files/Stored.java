package dev.irqledger.system.files;

import dev.irqledger.system.harness.Jars;
import java.nio.file.Path;

/** Files that a release wrote or read. */
final class Stored {
    private static final Path FOLDER = Jars.ROOT.resolve("src/test/resources/compatibility");

    static final Path TRACE = FOLDER.resolve("trace-1-ebpf.jsonl");
    static final Path SCENARIO = FOLDER.resolve("scenario-1.yaml");

    private Stored() {}
}
