package dev.irqledger.system.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.system.apps.Echoes;
import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Needs;
import dev.irqledger.system.harness.OrdinaryUser;
import dev.irqledger.system.harness.Unshared;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A process that tries to lead its recorder, which may be root, to files that are not its own. */
class DecoysIT {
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

    @Test
    void attachFollowsNoLinkThatStandsInForItsTriggerOrItsSocket() throws IOException {
        Path bystander = Files.writeString(folder.resolve("bystander"), "precious");
        Path otherSocket = folder.resolve("socket");
        try (EchoApp app = new EchoApp(folder, new Launch(17));
                ServerSocketChannel other = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
            other.bind(UnixDomainSocketAddress.of(otherSocket)).configureBlocking(false);
            String trigger = ".attach_pid" + app.pid();
            // The JVM opens its socket only for a trigger of its own user's, which the bystander is.
            Files.createSymbolicLink(folder.resolve(trigger), bystander);
            Files.createSymbolicLink(Path.of("/tmp", trigger), bystander);
            Files.createSymbolicLink(Path.of("/tmp/.java_pid" + app.pid()), otherSocket);

            Jars.irqledger(folder, "attach", app.pid(), "--duration=10ms", "--source=proc")
                    .succeeded();

            assertThat(bystander).hasContent("precious");
            assertThat(other.accept()).isNull();
            assertThat(Path.of("/tmp", trigger)).doesNotExist();
            assertThat(app.finishUnharmed()).isEmpty();
        }
    }

    @Test
    void attachWritesInNoFolderThatIsClosedToTheProcess() throws IOException {
        Needs.root();
        Path closed = Files.createDirectory(folder.resolve("closed"));
        Path apps = AppsJar.write(folder.resolve("apps.jar"), Map.of(), AppsJar.STOCK_NETTY);
        List<String> command = new Launch(17)
                .flags("-cp", apps.toString(), Echoes.class.getName())
                .command();
        try (EchoApp app = new EchoApp(
                folder, Map.of(), Unshared.command(folder, "--mount", "", OrdinaryUser.command(folder, command)))) {
            String nsenter = Needs.program("nsenter").toString();
            Child.run(folder, List.of(nsenter, "-m", "-t" + app.pid(), "mount", "--bind", closed.toString(), "/tmp"))
                    .succeeded();
            FileTime modified = Files.getLastModifiedTime(closed);

            Child.Result attach = Jars.irqledger(folder, "attach", app.pid(), "--agent-jar=/bin/sh");

            assertThat(attach.err()).contains("its /tmp is not a folder that it may write");
            assertThat(Files.getLastModifiedTime(closed)).isEqualTo(modified);
            assertThat(app.finishUnharmed()).isEmpty();
        }
    }
}
