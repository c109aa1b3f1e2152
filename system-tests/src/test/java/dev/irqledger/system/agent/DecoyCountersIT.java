package dev.irqledger.system.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Needs;
import dev.irqledger.system.harness.OrdinaryUser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A root recorder, and an ordinary user's process that holds something else under the name of the counters. */
class DecoyCountersIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"echo secret >$decoy; exec 5<$decoy", "mkfifo $decoy; chown 65534 $decoy; exec 5<>$decoy"})
    void whatIsNotTheProcesssOwnMemoryIsNeverOpened(String plant) throws IOException {
        Needs.root();
        String script = "decoy=/dev/shm/irqledger-counters-decoy-$$; " + plant + "; rm $decoy; exec \"$@\"";
        List<String> command = new ArrayList<>(List.of("sh", "-ec", script, "sh"));
        command.addAll(OrdinaryUser.command(folder, List.of("sh", "-c", "echo planted; exec cat")));
        try (Child target = Child.start(folder, command)) {
            target.awaitLine("planted");

            Jars.irqledger(folder, "record", "--pid", target.pid(), "--duration=10ms", "--source=proc", "-o", "t.jsonl")
                    .succeeded();

            assertThat(Files.readString(folder.resolve("t.jsonl")))
                    .contains("not a tmpfs file of the process's own user")
                    .doesNotContain("secret");
        }
    }
}
