package dev.irqledger.record;

import dev.irqledger.host.HostFacts;
import dev.irqledger.host.proc.SmallFiles;
import dev.irqledger.input.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The process to record.
 *
 * @param fromStart whether its agent has just started the recorder, so that all it has counted belongs to the recording
 */
public record Target(long pid, boolean fromStart) {
    /** Refuses a host on which no process can be recorded. */
    public static void requireLinux() {
        if (!Files.isDirectory(HostFacts.PROC.resolve("self/task"))) {
            throw new BadInputException("recording needs Linux, with /proc mounted");
        }
    }

    /** A process that has been running, and is recorded from now. */
    public static Target running(long pid) {
        requireLinux();
        Target target = new Target(pid, false);
        String group = SmallFiles.field(SmallFiles.read(target.folder().resolve("status")), "Tgid");
        if (group.isEmpty()) {
            throw new BadInputException("there is no process " + pid + "; 'jps -l' lists the running JVMs");
        } else if (!group.equals(Long.toString(pid))) {
            throw new BadInputException(pid + " is a thread; its process is " + group);
        } else if (!Files.isReadable(target.folder().resolve("fd"))) {
            throw new BadInputException("process " + pid + ": permission denied; run as its user or as root");
        }
        return target;
    }

    public Path folder() {
        return HostFacts.PROC.resolve(Long.toString(pid));
    }

    String name() {
        return SmallFiles.read(folder().resolve("comm"));
    }

    /** Whether its threads know themselves by the ids that the recorder sees. In a container they do not. */
    boolean sharesPidNamespace() {
        try {
            return Files.isSameFile(folder().resolve("ns/pid"), HostFacts.PROC.resolve("self/ns/pid"));
        } catch (IOException unknown) {
            return false;
        }
    }
}
