package dev.irqledger.system.agent;

import static dev.irqledger.system.agent.Launch.COUNTING_AGENT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.system.apps.JdkPaths;
import dev.irqledger.system.apps.Neighbours;
import dev.irqledger.system.harness.Jars;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IsolationIT {
    @TempDir
    Path folder;

    @Test
    void theJarHoldsNothingOutsideItsOwnPackage() throws IOException {
        try (JarFile jar = new JarFile(Jars.AGENT.toFile())) {
            assertThat(jar.stream().filter(entry -> !entry.isDirectory()).map(JarEntry::getName))
                    .filteredOn(name -> !name.startsWith("dev/irqledger/agent/"))
                    .containsExactlyInAnyOrder("META-INF/MANIFEST.MF", "META-INF/licenses/ASM");
            assertThat(jar.getManifest().getMainAttributes().keySet())
                    .noneMatch(name -> name.toString().endsWith("Class-Path"));
        }
    }

    @ParameterizedTest
    @CsvSource({"17, true", "25, false"})
    void itRunsBesideAnotherAgentAndTheApplicationsOwnLibraries(int java, boolean first) throws IOException {
        Map<String, String> manifest =
                Map.of("Premain-Class", Neighbours.class.getName(), "Can-Retransform-Classes", "true");
        String other = "-javaagent:" + AppsJar.write(folder.resolve("other.jar"), manifest, AppsJar.STOCK_NETTY);
        Launch launch = Launch.forLibraries(java, Launch.libraries("byte-buddy", "jna-jpms", "slf4j-api"))
                .flags(first ? COUNTING_AGENT : other, first ? other : COUNTING_AGENT);

        Audit audit = Audit.of(folder, launch.main(Neighbours.class)).readsAndSendsAgree();

        assertThat(audit.result().out())
                .contains("JNA works: true", "other agent fired: true", "JDK opened to the application: false");
    }

    @Test
    void givenTwiceItSaysSoAndCountsOnce() throws IOException {
        Launch launch = new Launch(17).flags(COUNTING_AGENT);

        Audit audit = Audit.of(folder, Map.of("JAVA_TOOL_OPTIONS", COUNTING_AGENT), launch.main(JdkPaths.class));

        assertThat(audit.readsAndSendsAgree().result().err()).containsOnlyOnce("agent is already running");
    }
}
