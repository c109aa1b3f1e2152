package dev.irqledger.system.agent;

import static dev.irqledger.system.agent.Launch.COUNTING_AGENT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.system.apps.Churn;
import dev.irqledger.system.apps.JdkPaths;
import dev.irqledger.system.apps.Multicast;
import dev.irqledger.system.apps.VirtualReaders;
import dev.irqledger.system.harness.Needs;
import dev.irqledger.system.harness.Unshared;
import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JdkPathsIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void everyReceivePathIsCountedExactly(int java) throws IOException {
        // The JVM does not verify its own classes unless told to, and one of them has been rewritten.
        Launch launch = new Launch(java).flags(COUNTING_AGENT, "-Xverify:all", "-esa");

        Audit audit = Audit.of(folder, launch.main(JdkPaths.class)).readsAndSendsAgree();

        assertThat(audit.counted().finalDrops.keySet()).containsAll(audit.counted().socketsRead);
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void soIsEveryPathOverIpv6(int java) throws IOException {
        Needs.optional(NetworkInterface.getByInetAddress(InetAddress.getByName("::1")) != null, "loopback has no IPv6");

        Audit audit = Audit.of(folder, new Launch(java).flags(COUNTING_AGENT).main(JdkPaths.class, "::1"));

        assertThat(audit.readsAndSendsAgree().counted().addresses.values()).containsOnly("0:0:0:0:0:0:0:1");
    }

    @Test
    void theLegacySocketOfJava17IsCounted() throws IOException {
        Launch launch = new Launch(17).flags(COUNTING_AGENT, "-Xverify:all", "-Djdk.net.usePlainDatagramSocketImpl");

        Audit.of(folder, launch.main(JdkPaths.class)).readsAndSendsAgree();
    }

    @Test
    void virtualThreadsAreCountedByCarrier() throws IOException {
        Launch launch = new Launch(25).flags(COUNTING_AGENT, "-Djdk.virtualThreadScheduler.parallelism=4");

        Audit audit = Audit.of(folder, launch.main(VirtualReaders.class)).readsAndSendsAgree();

        assertThat(audit.own("read ")).allMatch(line -> line.contains("ForkJoinPool-1-worker-"));
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void threadsAndSocketsMayComeAndGoByTheThousand(int java) throws IOException {
        Audit audit = Audit.of(folder, new Launch(java).flags(COUNTING_AGENT).main(Churn.class));

        assertThat(audit.readsAndSendsAgree().counted().socketsRead).hasSize(3_000);
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void eachMemberOfAMulticastGroupIsCounted(int java) throws IOException {
        String up = Needs.program("ip") + " link set lo up multicast on";
        List<String> command = Unshared.command(
                folder, "--net", up, new Launch(java).flags(COUNTING_AGENT).main(Multicast.class));

        assertThat(Audit.of(folder, command).readsAndSendsAgree().own("read ")).hasSize(2);
    }
}
