package dev.irqledger.system.agent;

import static dev.irqledger.system.agent.Launch.COUNTING_AGENT;

import dev.irqledger.system.apps.AeronDriver;
import dev.irqledger.system.apps.DnsClient;
import dev.irqledger.system.apps.SnmpTraps;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ThirdPartyIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void anAeronMediaDriverIsCounted(int java) throws IOException {
        Launch launch = with(java, "aeron-all").flags("--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED");

        Audit.of(folder, launch.main(AeronDriver.class)).readsAgree();
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void dnsjavaIsCounted(int java) throws IOException {
        Audit.of(folder, with(java, "dnsjava", "slf4j-api").main(DnsClient.class))
                .readsAgree();
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void snmp4jIsCounted(int java) throws IOException {
        Audit.of(folder, with(java, "snmp4j").main(SnmpTraps.class)).readsAgree();
    }

    private static Launch with(int java, String... libraries) {
        return Launch.forLibraries(java, Launch.libraries(libraries)).flags(COUNTING_AGENT);
    }
}
